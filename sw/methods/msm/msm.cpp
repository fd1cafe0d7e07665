#include "methods/msm/msm.hpp"

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "methods/grid_choice.hpp"
#include "methods/msm/flow.hpp"

namespace farsim {
namespace {

constexpr int kWidestSupport = 10;

void resolve_levels(MethodConfig& method, const Vec3& lengths, double spacing) {
  auto& own = method.own.of<MsmConfig>();
  const Int3 planned = method.grid ? *method.grid : grid_for(method, lengths, spacing, "method.cutoff");
  const int levels = own.levels.value_or(natural_levels(lengths, planned, method.cutoff));
  if (!method.grid) method.grid = default_grid(lengths, spacing, std::max(4, 1 << (levels - 1)));
  if (!within_grid_limits(*method.grid)) {
    throw InfeasibleError(fmt::format("{} levels need a grid of {}; {}: lower method.levels", levels,
                                      to_string(*method.grid), grid_limits_text()));
  }
  const auto nested_grid = [&](int count) {
    Int3 grid = *method.grid;
    for (int axis : kAxes) grid[axis] = ceil_div(grid[axis], 1 << (count - 1)) << (count - 1);
    return grid;
  };
  // If the grid cannot be halved often enough, one level less is still affordable: the top has eight times the points.
  if (!own.levels) own.levels = nested_grid(levels) == *method.grid ? levels : levels - 1;
  if (nested_grid(*own.levels) != *method.grid) {
    refuse_grid(*method.grid, fmt::format("cannot be halved for {} levels", *own.levels), nested_grid(*own.levels));
  }
}

class Msm : public Method {
 public:
  Msm()
      : Method({.name = "msm",
                .solvers = {Solver::multilevel},
                .machine_solvers = {Solver::multilevel},
                .solver_keys = {"method.levels", "method.smoothness"},
                .works_in_vacuum = true,
                .has_exact_far_part = false}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<MsmConfig>().levels; },
             {"method.levels", "auto", {1, kMaxLevels}, "", "msm: grids in the hierarchy; from the cell unless set"});
    keys.add([](Config& c) { return &c.method.own.of<MsmConfig>().smoothness; },
             {"method.smoothness",
              "auto",
              {1, kMaxSmoothness},
              "",
              "msm: continuous derivatives of the splitting at the cutoff"});
  }

  void resolve(MethodConfig& method, const System& system) const override {
    auto& own = method.own.of<MsmConfig>();
    resolve_support(method.spread, 6);
    require_even_support(method);
    if (*method.spread.support > kWidestSupport) {
      throw InfeasibleError(fmt::format(
          "msm takes a method.spread.support of at most {}: wider splines ring past its stencils", kWidestSupport));
    }
    double spacing = method.spacing.value_or(method.cutoff / 6.4);
    if (system.cell) {
      resolve_levels(method, system.cell->lengths(), spacing);
      spacing = widest_spacing(system.cell->lengths(), *method.grid);
    } else if (method.grid) {
      throw InfeasibleError("in vacuum the grid follows the atoms: set method.spacing, and leave method.grid unset");
    } else {
      method.spacing = spacing;
    }
    if (own.smoothness) return;
    // Measured on a solvated protein: a smoother kernel is also narrower, so the best one depends on what grid and
    // order resolve.
    const double best = std::min(method.cutoff / spacing + 0.3, 1.5 * *method.spread.support - 2);
    own.smoothness = std::clamp(static_cast<int>(std::lround(best)), 1, kMaxSmoothness);
  }

  Splitting splitting(const MethodConfig& method) const override {
    return polynomial_splitting(method.cutoff, *method.own.of<MsmConfig>().smoothness);
  }

  MeshMethod meshes(const MethodConfig& method, const Cell& cell) const override {
    return {{*method.grid, assignment(method), {msm_flow(method, cell)}}};
  }

  FarSolver far_solver(const MethodConfig& method, const System& system) const override {
    return system.cell ? Method::far_solver(method, system) : std::bind_front(msm_in_vacuum, method);
  }

  SearchRanges search_ranges(const SearchRequest& request) const override {
    SearchRanges ranges;
    ranges.widest_support = kWidestSupport;
    ranges.even_supports = true;
    ranges.finest_grid = 1.6;  // The work of msm grows as the sixth power of the grid's side.
    const bool is_open = request.searches("method.smoothness");
    const std::optional<int> given = request.method.own.of<MsmConfig>().smoothness;
    for (int smoothness = is_open ? 1 : *given; smoothness <= (is_open ? kMaxSmoothness : *given); ++smoothness)
      ranges.splittings.push_back({[=](MethodConfig& method) { method.own.of<MsmConfig>().smoothness = smoothness; }});
    ranges.first_splitting = is_open ? 2 : 0;
    if (!request.searches("method.levels")) return ranges;

    ranges.most_coarsest_points = 40'000;  // The top level has a stencil as large as its grid.
    const Vec3 lengths = request.system.cell->lengths();
    const double cutoff = request.method.cutoff;
    const int natural = natural_levels(lengths, default_grid(lengths, cutoff / 4), cutoff);
    for (int levels = std::max(1, natural - 1); levels <= std::min(natural + 1, kMaxLevels); ++levels)
      ranges.variants.emplace_back(request.method).own.of<MsmConfig>().levels = levels;
    return ranges;
  }

  int grid_multiple(const MethodConfig& method) const override { return 1 << (*method.own.of<MsmConfig>().levels - 1); }

  std::string brief(const MethodConfig& method) const override {
    return fmt::format("levels {}", *method.own.of<MsmConfig>().levels);
  }
};

}  // namespace

const Method& msm_method() {
  static const Msm method;
  return method;
}

}  // namespace farsim
