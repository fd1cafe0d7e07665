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

Plan make_plan(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
               const PrecisionConfig& precision) {
  const ChargeStatistics statistics(charges);
  const AssignmentTables tables = tabulate(method.assignment, precision);
  const auto kernels = std::make_shared<KernelSet>();
  Plan plan;
  plan.lengths = cell.lengths();
  plan.grid_bits = precision.grid_bits;
  plan.kernels = kernels;
  plan.lsb.charge = charge_lsb(statistics, precision);

  SpreadKernel& spread = kernels->spread;
  spread = {tables.weights, precision.charge_bits, precision.grid_bits};
  const double product_lsb =
      std::ldexp(plan.lsb.charge / std::pow(tables.weight_scale, 3), spread.plane_shift() + precision.weight_bits - 1);
  const double wanted_lsb = grid_lsb(expected_charge_size(method.grid, tables, statistics, 0), precision);
  spread.point_shift = shift_for(wanted_lsb / product_lsb, precision.grid_bits + precision.weight_bits - 1);

  const SolverInputs inputs{method, tables, statistics, precision, std::ldexp(product_lsb, spread.point_shift)};
  const double potential_lsb =
      std::visit([&](const auto& solver) { return plan_solver(solver, inputs, plan, *kernels); }, method.solver);

  InterpolationKernel& interpolation = kernels->interpolation;
  interpolation = {tables.weights,      tables.slopes,        precision.charge_bits,
                   precision.grid_bits, precision.force_bits, tables.sum_shift};
  const double result_lsb = std::ldexp(kCoulomb * plan.lsb.charge * potential_lsb / std::pow(tables.weight_scale, 3),
                                       3 * tables.sum_shift + interpolation.force_shift());
  plan.lsb.energy = result_lsb / 2;
  for (int axis : kAxes) {
    const double spacing = plan.lengths[axis] / method.grid[axis];
    plan.lsb.force[axis] = result_lsb * tables.weight_scale / tables.slope_scale / spacing;
  }
  return plan;
}

}  // namespace farsim
