#include "methods/useries/useries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "methods/grid_choice.hpp"
#include "methods/useries/flow.hpp"
#include "methods/useries/search.hpp"
#include "reference/midtown.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

constexpr std::array kConstructionNames{"c0", "c1", "c2"};
constexpr std::array kAxisOrderNames{"same", "rotated"};

Int3 rounded_up(Int3 grid, const std::optional<Int3>& multiples) {
  if (!multiples) return grid;
  for (int axis : kAxes) grid[axis] = ceil_div(grid[axis], (*multiples)[axis]) * (*multiples)[axis];
  return grid;
}

void check_wide_terms(const MethodConfig& method, const Cell& cell) {
  const auto& own = method.own.of<USeriesConfig>();
  const WideTermsConfig& wide = own.wide;
  if (wide.cells && wide.coarsening) throw InfeasibleError("set method.wide.cells or method.wide.coarsening, not both");
  if (const int terms = std::min(*own.terms, terms_that_matter(method, cell)); wide.first_term >= terms) {
    throw InfeasibleError(
        fmt::format("method.wide.first_term is {}, but the last term that matters is number {}: lower it, or leave "
                    "method.wide.{} unset",
                    wide.first_term, terms - 1, wide.cells ? "cells" : "coarsening"));
  }
  if (const Int3 nearest = rounded_up(*method.grid, wide.coarsening); nearest != *method.grid)
    refuse_grid(*method.grid, "is no multiple of method.wide.coarsening", nearest);
  if (wide.cells && !within_grid_limits(wide.points_in_cells())) {
    throw InfeasibleError(fmt::format("method.wide.cells times method.wide.order is {}; {}",
                                      to_string(wide.points_in_cells()), grid_limits_text()));
  }
}

/// A smaller base gives the far part more of the dispersion force, so a fixed support would raise the error. This one
/// keeps the mesh's error, exp(-pi support / 2), below the series', exp(-pi² / 2 ln base).
int usual_support(int power, double base) {
  constexpr int kUsual = 8;
  if (power == 1) return kUsual;
  return std::clamp(2 + static_cast<int>(std::ceil(std::numbers::pi / std::log(base))), kUsual, 2 * kUsual);
}

/// Fills in the support and the width, and returns the spacing that suits them, in sigmas.
double resolve_window(SpreadConfig& spread, int usual) {
  if (!is_spline(spread.window)) {
    resolve_support(spread, usual);
    spread.sigma_spacings = spread.sigma_spacings.value_or(usual_sigma_spacings(*spread.support, spread.window));
    return 1 / (2 * *spread.sigma_spacings);
  }
  spread.sigma_spacings.reset();
  resolve_support(spread, spread.window == Window::midtown ? 4 : 6);
  if (spread.window == Window::midtown && *spread.support != 4) {
    throw InfeasibleError(
        fmt::format("method.spread.support is {}, but midtown splines lie within 4 points a side: leave it unset",
                    *spread.support));
  }
  return *spread.support > 5 ? 0.6 : spread.window == Window::midtown ? 0.3 : 0.36;
}

class USeries : public Method {
 public:
  USeries()
      : Method({.name = "useries",
                .solvers = {Solver::convolution, Solver::fft, Solver::multilevel, Solver::exact},
                .machine_solvers = {Solver::convolution, Solver::multilevel, Solver::fft},
                .splitting_keys = {"method.base", "method.construction", "method.terms"},
                .solver_keys = {"method.wide.cells", "method.wide.coarsening"},
                .spreads_gaussians = true,
                .takes_dispersion = true}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<USeriesConfig>().base; },
             {"method.base", "2.0", {1.15, 4}, "", "u-series: ratio of the widths of successive Gaussians"});
    keys.add_choice([](Config& c) { return &c.method.own.of<USeriesConfig>().construction; },
                    {"method.construction", "c1", {}, "", "u-series: smoothness at the cutoff"}, kConstructionNames);
    keys.add(
        [](Config& c) { return &c.method.own.of<USeriesConfig>().terms; },
        {"method.terms", "auto", {1, kMaxTerms}, "", "u-series: Gaussians in the far part; from the cell unless set"});
    keys.add_choice([](Config& c) { return &c.method.own.of<USeriesConfig>().axis_order; },
                    {"method.axis_order",
                     "same",
                     {},
                     "",
                     "u-series: whether the terms on method.grid take the axes in different orders"},
                    kAxisOrderNames);
    keys.add([](Config& c) { return &c.method.own.of<USeriesConfig>().wide.cells; },
             {"method.wide.cells",
              "auto",
              {1, kMaxGridSide},
              "cells",
              "u-series: if set, the wide terms take a mesh of these cells, with no halos; best equal to the torus"});
    keys.add([](Config& c) { return &c.method.own.of<USeriesConfig>().wide.coarsening; },
             {"method.wide.coarsening",
              "auto",
              {1, 16},
              "",
              "u-series: if set, the wide terms share a grid this many times coarser than method.grid"});
    keys.add(
        [](Config& c) { return &c.method.own.of<USeriesConfig>().wide.order; },
        {"method.wide.order", "5", {3, 8}, "points", "u-series: side of each of those cells, or support on that grid"});
    keys.add([](Config& c) { return &c.method.own.of<USeriesConfig>().wide.first_term; },
             {"method.wide.first_term",
              "1",
              {1, kMaxTerms},
              "",
              "u-series: the narrowest of the wide terms, counted from 0"});
  }

  void resolve(MethodConfig& method, const System& system) const override {
    const Cell& cell = *system.cell;
    auto& own = method.own.of<USeriesConfig>();
    const USeriesConstants constants = solve_useries(own.base, own.construction, method.power);
    const double sigma = method.cutoff / constants.r0;
    if (!own.terms) own.terms = default_terms(method, cell);
    if (method.solver == Solver::exact || method.solver == Solver::fft)
      own.wide.cells = own.wide.coarsening = std::nullopt;
    if (method.solver == Solver::exact) return;
    const double spacing = sigma * resolve_window(method.spread, usual_support(method.power, own.base));
    if (!method.grid)
      method.grid = rounded_up(grid_for(method, gaussian_lengths(cell), spacing, "method.cutoff"), own.wide.coarsening);
    has_width(method) ? check_gaussian_grid(method, cell, sigma * constants.s0) : check_grid(method);
    if (own.wide.is_set()) check_wide_terms(method, cell);
  }

  Splitting splitting(const MethodConfig& method) const override { return useries_splitting(method); }

  bool has_width(const MethodConfig& method) const override { return !is_spline(method.spread.window); }

  Assignment assignment(const MethodConfig& method) const override {
    return method.spread.window == Window::midtown ? midtown_assignment() : Method::assignment(method);
  }

  MeshMethod meshes(const MethodConfig& method, const Cell& cell) const override {
    return method.solver == Solver::fft ? Method::meshes(method, cell)
                                        : useries_meshes(method, assignment(method), cell);
  }

  std::optional<GridFlow> stretched_flow(const MethodConfig& method, const Cell& cell, int axis) const override {
    if (method.solver == Solver::fft) return std::nullopt;
    return stretched_gaussians(method, assignment(method), cell, axis);
  }

  // The first mesh gives the virial of all terms.
  FarSolver far_solver(const MethodConfig& method, const System& system) const override {
    FarSolver first = Method::far_solver(method, system);
    if (!method.own.of<USeriesConfig>().wide.cells) return first;
    const Mesh wide = meshes(method, *system.cell).back();
    return [first = std::move(first), wide, weights = WeightPolynomials(wide.assignment), cell = *system.cell](
               const System& atoms, const WorkOptions& options) {
      const Stencils stencils(weights, wide.grid, cell, atoms, options);
      Grid charge(wide.grid);
      stencils.spread(charge);
      EnergyAndForces sum = first(atoms, options);
      sum += stencils.interpolate(potential_on(wide, charge));
      return sum;
    };
  }

  int work_grids(const MethodConfig& method) const override {
    if (method.solver == Solver::fft) return Method::work_grids(method);
    const auto& own = method.own.of<USeriesConfig>();
    if (own.wide.coarsening) return 2 * own.wide.first_term + 2;
    if (!own.wide.cells || !method.grid) return 2 * *own.terms;
    const std::int64_t wide_points = 2 * product(own.wide.points_in_cells()) * (*own.terms - own.wide.first_term);
    return 2 * own.wide.first_term +
           static_cast<int>(std::min<std::int64_t>(ceil_div(wide_points, product(*method.grid)), 1 << 30));
  }

  SearchRanges search_ranges(const SearchRequest& request) const override { return useries_ranges(request); }

  int grid_multiple(const MethodConfig& method) const override {
    const Int3 factors = method.own.of<USeriesConfig>().wide.coarsening.value_or(Int3{1, 1, 1});
    return method.solver == Solver::fft ? 1 : std::lcm(factors[0], std::lcm(factors[1], factors[2]));
  }

  std::string title(const MethodConfig& method) const override {
    const auto& own = method.own.of<USeriesConfig>();
    std::string title = fmt::format("{} {}, base {:.6g}, {} terms", traits.name,
                                    kConstructionNames[static_cast<int>(own.construction)], own.base, *own.terms);
    const int wide_terms = *own.terms - own.wide.first_term;
    if (own.wide.cells) title += fmt::format(" ({} on {} cells)", wide_terms, to_string(*own.wide.cells));
    if (own.wide.coarsening) title += fmt::format(" ({} coarser by {})", wide_terms, to_string(*own.wide.coarsening));
    if (!method.grid || has_width(method)) return title;
    return title + (method.spread.window == Window::midtown ? ", midtown splines" : ", B-splines");
  }

  std::string brief(const MethodConfig& method) const override {
    const auto& own = method.own.of<USeriesConfig>();
    return fmt::format("b {:.3g}, N {}", own.base, *own.terms);
  }
};

}  // namespace

const Method& useries_method() {
  static const USeries method;
  return method;
}

}  // namespace farsim
