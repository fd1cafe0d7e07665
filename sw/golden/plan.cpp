#include "golden/plan.hpp"

#include <cmath>

#include "core/system.hpp"
#include "golden/solver_plan.hpp"

namespace farsim {
namespace {

/// The largest charge stays a little under full scale, so that no product with it can round up out of its format.
double charge_lsb(const ChargeStatistics& charges, const PrecisionConfig& precision) {
  const double margin = std::ldexp(1.0, 1 - std::min(precision.grid_bits, precision.force_bits));
  return charges.largest() / std::floor(static_cast<double>(largest_word(precision.charge_bits)) * (1 - margin));
}

/// Returns the LSB of the potential.
double add_solvers(SolverInputs inputs, Plan& plan, KernelSet& kernels) {
  const std::vector<GridSolver>& solvers = inputs.mesh.solvers;
  if (solvers.size() > 1) {
    double size = 0;
    for (const GridSolver& solver : solvers)
      size += std::visit([&](const auto& kind) { return expected_potential(kind, inputs); }, solver);
    inputs.potential_lsb = grid_lsb(size, inputs.precision);
  }
  double lsb = 0;
  for (const GridSolver& solver : solvers)
    lsb = std::visit([&](const auto& kind) { return plan_solver(kind, inputs, plan, kernels); }, solver);
  return lsb;
}

void add_mesh(const Mesh& mesh, const ChargeStatistics& statistics, const PrecisionConfig& precision, Room room,
              Plan& plan, KernelSet& kernels) {
  const AssignmentTables tables = tabulate(mesh.assignment, precision);
  LsbValues lsb;
  lsb.charge = charge_lsb(statistics, precision);

  SpreadKernel spread{tables.weights, precision.charge_bits, precision.grid_bits};
  const double product_lsb =
      std::ldexp(lsb.charge / std::pow(tables.weight_scale, 3), spread.plane_shift() + precision.weight_bits - 1);
  const double wanted_lsb = grid_lsb(expected_charge_size(mesh.grid, tables, statistics, 0), precision);
  spread.point_shift = shift_for(wanted_lsb / product_lsb, precision.grid_bits + precision.weight_bits - 1);

  const int index = static_cast<int>(plan.meshes.size());
  const std::string prefix = index == 0 ? "" : "mesh " + std::to_string(index) + " ";
  const ArrayId charge = plan.add_array(prefix + "charge", mesh.grid);
  const ArrayId potential = plan.add_array(prefix + "potential", mesh.grid);
  plan.stages.emplace_back(SpreadStage{index, charge});
  const double charge_grid_lsb = std::ldexp(product_lsb, spread.point_shift);
  const double potential_lsb =
      add_solvers({mesh, tables, statistics, precision, charge_grid_lsb, charge, potential, room}, plan, kernels);
  plan.stages.emplace_back(InterpolationStage{index, potential});

  const InterpolationKernel interpolation{tables.weights,      tables.slopes,        precision.charge_bits,
                                          precision.grid_bits, precision.force_bits, tables.sum_shift};
  const double result_lsb = std::ldexp(kCoulomb * lsb.charge * potential_lsb / std::pow(tables.weight_scale, 3),
                                       3 * tables.sum_shift + interpolation.force_shift());
  lsb.energy = result_lsb / 2;
  for (int axis : kAxes) {
    const double spacing = plan.lengths[axis] / mesh.grid[axis];
    lsb.force[axis] = result_lsb * tables.weight_scale / tables.slope_scale / spacing;
  }
  kernels.spreads.push_back(spread);
  kernels.interpolations.push_back(interpolation);
  plan.meshes.push_back({mesh.grid, lsb, mesh.assignment.within_cell});
}

}  // namespace

double expected_charge_size(const Int3& grid, const AssignmentTables& tables, const ChargeStatistics& charges,
                            int transformed_axes) {
  UnitResponse response{1, 1, 1};
  for (int axis = transformed_axes; axis < 3; ++axis) {
    response.mean /= grid[axis];
    response.deviation *= std::sqrt(tables.sum_of_squares / grid[axis]);
    response.peak *= std::max(tables.peak, 1.0 / grid[axis]);
  }
  return charges.expected_size(response);
}

Plan quantize_method(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
                     const PrecisionConfig& precision, Room room) {
  const ChargeStatistics statistics(charges);
  const auto kernels = std::make_shared<KernelSet>();
  Plan plan;
  plan.lengths = cell.lengths();
  plan.grid_bits = precision.grid_bits;
  plan.kernels = kernels;
  for (const Mesh& mesh : method) add_mesh(mesh, statistics, precision, room, plan, *kernels);
  return plan;
}

}  // namespace farsim
