#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "config/precision_config.hpp"
#include "core/cell.hpp"
#include "fixed/kernel_set.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// A grid of words in grid_bits. A complex one has its x size doubled.
struct PlanArray {
  std::string name;
  Int3 size;
  /// The array is scaled for a signal that is smaller than the noise that comes with it, so it may wrap without harm.
  bool holds_only_noise = false;
};

// The kinds of stage. A `kernel` or `mesh` is an index into the KernelSet's list of that kind.

struct SpreadStage {
  int mesh = 0;
  ArrayId output = 0;
};

struct ConvolutionStage {
  int kernel = 0;
  ArrayId input = 0;
  ArrayId output = 0;
};

struct TransformStage {
  int kernel = 0;
  ArrayId input = 0;
  ArrayId output = 0;
};

/// Subtracts from the output the solver's response to the input's mean, which removes k = 0.
struct MeanStage {
  int kernel = 0;
  ArrayId input = 0;
  ArrayId output = 0;
};

struct InterpolationStage {
  int mesh = 0;
  ArrayId input = 0;
};

using PlanStage = std::variant<SpreadStage, ConvolutionStage, TransformStage, MeanStage, InterpolationStage>;

/// The physical value of each quantity's least significant bit.
struct LsbValues {
  double charge = 0;  ///< e
  Vec3 force;         ///< kcal/mol/Å
  double energy = 0;  ///< kcal/mol
};

struct PlanMesh {
  Int3 grid;
  LsbValues lsb;
  /// As Assignment::within_cell. A stencil's anchor is then the middle point of its cell. Never the first mesh.
  bool within_cell = false;
};

/// A mesh method in integers: a graph of stages, joined by the arrays that they read and write.
///
/// - An array starts as zeros, and is the sum of what its writers give. Independent stages may run side by side.
/// - A plan depends on the method, the cell, the charges and the widths: never on positions or on the machine.
/// - The golden model runs it on whole grids, and the runtime distributes it.
struct Plan {
  Vec3 lengths;
  double home_margin = 0;  ///< How far an atom may lie outside its home box, between migrations.
  int grid_bits = 0;
  std::vector<PlanMesh> meshes;   ///< None in a plan without atoms.
  std::vector<PlanArray> arrays;  ///< Begins with the first mesh's kChargeArray and kPotentialArray.
  std::vector<PlanStage> stages;  ///< Each comes after the writers of what it reads.
  std::shared_ptr<const KernelSet> kernels;
  bool omits_wide_terms =
      false;  ///< Some terms were so much wider than the cell that their noise would have done harm.

  const Int3& grid() const { return arrays[kChargeArray].size; }
  bool has_atoms() const { return !meshes.empty(); }
  bool uses_convolution() const { return !kernels->convolutions.empty(); }
  bool uses_fft() const { return !kernels->transforms.empty(); }

  template <class Stage>
  std::vector<Stage> stages_of_kind() const {
    std::vector<Stage> found;
    for (const PlanStage& stage : stages) {
      if (const auto* own = std::get_if<Stage>(&stage)) found.push_back(*own);
    }
    return found;
  }

  ArrayId add_array(std::string name, const Int3& size) {
    arrays.push_back({std::move(name), size});
    return static_cast<ArrayId>(arrays.size()) - 1;
  }
};

/// Quantizes a method. The cell must be rectangular.
Plan make_plan(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
               const PrecisionConfig& precision);

/// One forward transform of a complex grid in kChargeArray to kPotentialArray, with no atoms.
/// The result is the DFT divided by 2^total_shift(), which keeps white noise at its size.
Plan make_complex_fft_plan(const Int3& grid, const PrecisionConfig& precision);
int total_shift(const Plan& complex_fft);

}  // namespace farsim
