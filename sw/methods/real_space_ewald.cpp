#include "methods/real_space_ewald.hpp"

#include <fmt/format.h>

#include "reference/filters.hpp"
#include "reference/flow_building.hpp"
#include "reference/multigrid.hpp"

namespace farsim {
namespace {

MethodTraits with_multigrid(MethodTraits traits) {
  traits.solvers = {Solver::multilevel};
  traits.solver_keys.emplace_back("method.cycles");
  return traits;
}

Grid through_all(const decltype(GridFlow::filters)& filters, Grid grid) {
  for (const auto& filter : filters) grid = std::visit([&](const auto& kind) { return filtered(kind, grid); }, filter);
  return grid;
}

}  // namespace

RealSpaceEwald::RealSpaceEwald(MethodTraits traits, const Defaults& defaults)
    : EwaldMesh(with_multigrid(std::move(traits)), defaults) {}

// Eq. 20 and Appendix C. Taps derived in k-space stay right as this Gaussian narrows to nothing, which is lattice
// Gaussian multigrid (LGM).
RealSpaceEwald::Filters RealSpaceEwald::second_spreading(const MethodConfig& method, const Cell& cell) const {
  const Int3 size = *method.grid;
  const Assignment window = assignment(method);
  Filters filters;
  for (int axis : kAxes) {
    const double width = *method.sigma / spacings_of(cell, size)[axis];
    const auto response = [&](double angle) {
      return std::exp(-width * width * angle * angle / 2) / std::pow(window.response(angle), 2);
    };
    filters.emplace_back(LineFilter{0, 0, axis, taps_with_response(response, size[axis], method.tap_tolerance)});
  }
  return filters;
}

MeshMethod RealSpaceEwald::meshes(const MethodConfig& method, const Cell& cell) const {
  const auto& own = method.own.of<MultigridConfig>();
  if (!own.cycles) return Method::meshes(method, cell);
  GridFlow flow = empty_flow(*method.grid);
  flow.filters = second_spreading(method, cell);
  ArrayId widened = kChargeArray;
  for (auto& filter : flow.filters) {
    const ArrayId input = widened;
    widened = add_array(flow, fmt::format("charge after widening {}", flow.arrays.size() - 1), *method.grid);
    std::visit([&](auto& kind) { kind.input = input, kind.output = widened; }, filter);
  }
  flow.mean_output = widened;  // Poisson's equation has no solution with a net charge.
  Multigrid(cell, *method.grid, own.multigrid_tolerance).add_to(flow, widened, *own.cycles);
  return {{*method.grid, assignment(method), {std::move(flow)}}};
}

MeshMethod RealSpaceEwald::machine_meshes(const MethodConfig& method, const Cell& cell) const {
  MethodConfig fixed = method;
  auto& own = fixed.own.of<MultigridConfig>();
  if (!own.cycles) own.cycles = Multigrid(cell, *method.grid, own.multigrid_tolerance).cycles_for_one_charge();
  return meshes(fixed, cell);
}

FarSolver RealSpaceEwald::far_solver(const MethodConfig& method, const System& system) const {
  const auto& own = method.own.of<MultigridConfig>();
  if (own.cycles) return Method::far_solver(method, system);
  const Cell& cell = *system.cell;
  return real_space_solver(
      method, cell,
      [filters = second_spreading(method, cell), multigrid = Multigrid(cell, *method.grid, own.multigrid_tolerance)](
          const Grid& charge) { return multigrid.solve(through_all(filters, charge)); });
}

int RealSpaceEwald::work_grids(const MethodConfig& method) const {
  return 7 + 7 * method.own.of<MultigridConfig>().cycles.value_or(0);
}

}  // namespace farsim
