#pragma once

// The middle of a plan: from the charge grid to the potential grid.

#include "golden/plan.hpp"
#include "golden/scales.hpp"
#include "golden/weight_tables.hpp"

namespace farsim {

/// How much range an array gets for the residue of the charge grid's mean. Digests are permanent, so a plan that the
/// first release could run must keep its scales.
enum class Room { as_released, ample };

struct SolverInputs {
  const Mesh& mesh;
  const AssignmentTables& tables;
  const ChargeStatistics& charges;
  const PrecisionConfig& precision;
  double charge_grid_lsb;  ///< e
  ArrayId charge;
  ArrayId potential;
  Room room;
  /// Set if several solvers add to the potential. A single solver chooses the LSB itself.
  std::optional<double> potential_lsb{};
};

/// The expected size of the charge grid once its first `transformed_axes` have been Fourier transformed.
double expected_charge_size(const Int3& grid, const AssignmentTables& tables, const ChargeStatistics& charges,
                            int transformed_axes);

// The expected size of a solver's potential, in e/Å.
double expected_potential(const GridFlow& flow, const SolverInputs& inputs);
double expected_potential(const Influence& influence, const SolverInputs& inputs);

// Each adds its arrays, stages and kernels, and returns the LSB of the potential, in e/Å.

double plan_solver(const GridFlow& flow, const SolverInputs& inputs, Plan& plan, KernelSet& kernels);
double plan_solver(const Influence& influence, const SolverInputs& inputs, Plan& plan, KernelSet& kernels);

/// Quantizes every filter of the method. Unlike make_plan(), it never drops terms that are far wider than the cell.
Plan quantize_method(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
                     const PrecisionConfig& precision, Room room);

}  // namespace farsim
