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
};

/// One kernel's way from array to array.
struct PlanStep {
  ArrayId input = 0;
  ArrayId output = 0;
};

/// What one last bit is worth.
struct LsbValues {
  double charge = 0;  ///< e
  Vec3 force;         ///< kcal/mol/Å
  double energy = 0;  ///< kcal/mol
};

/// A mesh method in integers. It depends on the method, the cell, the charges and the widths: never on positions or on
/// the machine. The golden model runs it on whole grids, and the runtime distributes it.
struct Plan {
  Vec3 lengths;
  int grid_bits = 0;
  std::vector<PlanArray> arrays;  ///< From kChargeArray and kPotentialArray on.
  /// Step i applies convolution i of the kernels, or transform i: a plan has only one of the two kinds.
  std::vector<PlanStep> steps;
  bool remove_mean = false;
  std::shared_ptr<const KernelSet> kernels;
  LsbValues lsb;

  const Int3& grid() const { return arrays[kChargeArray].size; }
  bool has_atoms() const { return kernels->spread.weights.support > 0; }
  bool uses_fft() const { return !kernels->transforms.empty(); }
};

/// The cell is rectangular.
Plan make_plan(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
               const PrecisionConfig& precision);

/// One forward transform of a complex grid in kChargeArray to kPotentialArray, with no atoms.
/// The result is the DFT divided by 2^total_shift(), which keeps white noise at its size.
Plan make_complex_fft_plan(const Int3& grid, const PrecisionConfig& precision);
int total_shift(const Plan& complex_fft);

}  // namespace farsim
