#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "reference/ewald_mesh.hpp"
#include "reference/exact_sums.hpp"
#include "reference/grid_choice.hpp"
#include "reference/method.hpp"
#include "reference/msm.hpp"
#include "reference/useries_constants.hpp"

namespace farsim {
namespace {

using std::numbers::pi;

void resolve_solver(MethodConfig& method) {
  const Solver usual = usual_solver(method.name);
  if (!method.solver) method.solver = usual;
  if (method.name != MethodName::useries && method.solver != usual) {
    throw InfeasibleError(fmt::format("method.solver is {}, but {} has only the solver {}: leave method.solver unset",
                                      name_of(*method.solver), name_of(method.name), name_of(usual)));
  }
}

void check_cell(const MethodConfig& method, const System& system) {
  if (!system.cell) {
    if (method.name == MethodName::ewald || method.name == MethodName::msm) return;
    throw InfeasibleError(
        fmt::format("{} needs a periodic cell, and the system has none: set system.cell, or set method.name to ewald "
                    "(the direct sum) or msm, which `farsim forces` runs in vacuum",
                    name_of(method.name)));
  }
  if (!system.cell->is_rectangular() && method.solver != Solver::fft && method.solver != Solver::exact) {
    throw InfeasibleError(
        fmt::format("the cell is skewed, and {} with the {} solver needs a rectangular one. Skewed cells are accepted "
                    "by ewald, spme, kgse, pme, p3m, ffp, and useries with method.solver = fft or exact",
                    name_of(method.name), name_of(*method.solver)));
  }
  const Vec3 heights = system.cell->heights();
  const double thinnest = std::min({heights[0], heights[1], heights[2]});
  if (method.cutoff > 50 * thinnest) {
    throw InfeasibleError(
        fmt::format("method.cutoff is {} Å in a cell {:.3g} Å thick; the limit is 50 cells", method.cutoff, thinnest));
  }
}

/// The least count that puts Eq. 33 below 1e-9.
int default_terms(double base, double sigma, const Cell& cell) {
  const Vec3 lengths = cell.lengths();
  const double ratio = pi * sigma / std::max({lengths[0], lengths[1], lengths[2]});
  for (int terms = 1; terms <= kMaxTerms; ++terms) {
    if (2 * terms * std::log(base) - 2 * (std::pow(base, 2 * terms) - 1) * ratio * ratio < std::log(1e-9)) return terms;
  }
  throw InfeasibleError(
      fmt::format("this cell needs more than {} terms of the u-series: raise method.base or method.cutoff", kMaxTerms));
}

void resolve_useries(MethodConfig& method, const Cell& cell) {
  const USeriesConstants constants = solve_useries(method.base, method.construction);
  const double sigma = method.cutoff / constants.r0;
  if (!method.terms) method.terms = default_terms(method.base, sigma, cell);
  if (method.solver == Solver::exact) return;
  resolve_support(method.spread, 8);
  method.spread.sigma_spacings = method.spread.sigma_spacings.value_or(usual_sigma_spacings(*method.spread.support));
  const double spacing = method.spacing.value_or(sigma / (2 * *method.spread.sigma_spacings));
  if (!method.grid) method.grid = default_grid(gaussian_lengths(cell), spacing);
  check_gaussian_grid(method, cell, sigma * constants.s0);
}

void resolve_levels(MethodConfig& method, const Vec3& lengths, double spacing) {
  const Int3 planned = method.grid.value_or(default_grid(lengths, spacing));
  const int levels = method.levels.value_or(natural_levels(lengths, planned, method.cutoff));
  if (!method.grid) method.grid = default_grid(lengths, spacing, std::max(4, 1 << (levels - 1)));
  check_grid(method);
  const auto nested_grid = [&](int count) {
    Int3 grid = *method.grid;
    for (int axis : kAxes) grid[axis] = ceil_div(grid[axis], 1 << (count - 1)) << (count - 1);
    return grid;
  };
  // One level short of the natural count, the top one has eight times the points, which can still be afforded.
  if (!method.levels) method.levels = nested_grid(levels) == *method.grid ? levels : levels - 1;
  if (nested_grid(*method.levels) != *method.grid) {
    refuse_grid(*method.grid, fmt::format("cannot be halved for {} levels", *method.levels),
                nested_grid(*method.levels));
  }
}

void resolve_msm(MethodConfig& method, const System& system) {
  resolve_support(method.spread, 6);
  require_even_support(method);
  if (*method.spread.support > kWidestMsmSupport) {
    throw InfeasibleError(fmt::format(
        "msm takes a method.spread.support of at most {}: wider splines ring past its stencils", kWidestMsmSupport));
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
  if (method.smoothness) return;
  // Measured on a solvated protein: a smoother kernel is also narrower, so the best one depends on what grid and order
  // resolve.
  const double best = std::min(method.cutoff / spacing + 0.3, 1.5 * *method.spread.support - 2);
  method.smoothness = std::clamp(static_cast<int>(std::lround(best)), 1, kMaxSmoothness);
}

/// So that the resolved config shows only what the run uses.
void clear_unused(MethodConfig& method) {
  const MethodName name = method.name;
  if (name != MethodName::useries) method.terms.reset();
  if (name == MethodName::useries || name == MethodName::msm) method.sigma.reset();
  if (name != MethodName::ewald) {
    method.wave_limit.reset();
    method.wave_index_limit.reset();
  }
  if (name != MethodName::msm) {
    method.levels.reset();
    method.smoothness.reset();
  }
  if (!spreads_gaussians(name)) method.spread = {method.spread.support, {}, {}};
  if (method.solver == Solver::exact) {
    method.grid.reset();
    method.spacing.reset();
    method.spread = {};
  }
}

}  // namespace

Solver usual_solver(MethodName name) {
  if (name == MethodName::useries) return Solver::convolution;
  if (name == MethodName::ewald) return Solver::exact;
  return name == MethodName::rgse || name == MethodName::msm ? Solver::multilevel : Solver::fft;
}

MethodConfig resolve_method(const MethodConfig& given, const System& system) {
  MethodConfig method = given;
  resolve_solver(method);
  check_cell(method, system);
  clear_unused(method);
  if (method.name == MethodName::useries) {
    resolve_useries(method, *system.cell);
  } else if (method.name == MethodName::ewald) {
    if (system.cell && !method.sigma) method.sigma = method.cutoff / kConvergedSigmas;
  } else if (method.name == MethodName::msm) {
    resolve_msm(method, system);
  } else {
    resolve_ewald_mesh(method, *system.cell);
  }
  return method;
}

}  // namespace farsim
