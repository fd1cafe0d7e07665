#include "methods/rgse/rgse.hpp"

#include "methods/ewald_mesh.hpp"
#include "reference/filters.hpp"
#include "reference/flow_building.hpp"
#include "reference/multigrid.hpp"

namespace farsim {
namespace {

struct RgseConfig {
  double multigrid_tolerance{};

  bool operator==(const RgseConfig&) const = default;
};

/// From charge grid to potential grid: the second spreading, then multigrid.
std::function<Grid(const Grid&)> grid_solver(const MethodConfig& method, const Assignment& assignment,
                                             const Cell& cell) {
  const Int3 size = *method.grid;
  std::vector<LineFilter> second_spreading;
  for (int axis : kAxes) {
    // Eq. 20 of Shan et al. Taps derived in k-space stay right as this Gaussian narrows to nothing, which is lattice
    // Gaussian multigrid (LGM).
    const double width = *method.sigma / spacings_of(cell, size)[axis];
    const auto response = [&](double angle) {
      return std::exp(-width * width * angle * angle / 2) / std::pow(assignment.response(angle), 2);
    };
    second_spreading.push_back({0, 0, axis, taps_with_response(response, size[axis], method.tap_tolerance)});
  }
  return [second_spreading,
          multigrid = Multigrid(cell, size, method.own.of<RgseConfig>().multigrid_tolerance)](Grid charge) {
    for (const LineFilter& filter : second_spreading) {
      Grid wider(charge.size);
      apply_filter(filter, charge, wider);
      charge = std::move(wider);
    }
    return multigrid.solve(charge);
  };
}

class Rgse : public EwaldMesh {
 public:
  Rgse()
      : EwaldMesh({.name = "rgse", .solvers = {Solver::multilevel}, .machine_solvers = {}, .spreads_gaussians = true},
                  {.support = 8}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<RgseConfig>().multigrid_tolerance; },
             {"method.multigrid_tolerance",
              "1e-7",
              {1e-12, 0.5},
              "",
              "rgse: V-cycles end at this residual, as a share of the source"});
  }

  int work_grids(const MethodConfig&) const override { return 7; }

  FarSolver far_solver(const MethodConfig& method, const System& system) const override {
    return real_space_solver(method, *system.cell, grid_solver(method, assignment(method), *system.cell));
  }
};

}  // namespace

const Method& rgse_method() {
  static const Rgse method;
  return method;
}

}  // namespace farsim
