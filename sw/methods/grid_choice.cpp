#include "methods/grid_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/limits.hpp"

namespace farsim {
namespace {

// sigma² >= 2 sigma_s², with the slack of the u-series paper's own grids, which take sqrt(2) * 0.83 as 1.17.
constexpr double kWidthPerSigma = 1.004 / std::numbers::sqrt2;

Int3 points_for_spacing(const Vec3& lengths, double spacing) {
  Int3 points;
  for (int axis : kAxes) points[axis] = static_cast<int>(std::clamp(std::ceil(lengths[axis] / spacing), 1.0, 1e6));
  return points;
}

}  // namespace

Vec3 gaussian_lengths(const Cell& cell) {
  Vec3 lengths;
  for (int a : kAxes) {
    for (int b : kAxes) lengths[a] += std::abs(dot(cell.edge(a), cell.edge(b))) / norm(cell.edge(b));
    lengths[a] = std::sqrt(lengths[a] * norm(cell.edge(a)));
  }
  return lengths;
}

double widest_spacing(const Vec3& lengths, const Int3& grid) {
  return std::max({lengths[0] / grid[0], lengths[1] / grid[1], lengths[2] / grid[2]});
}

Int3 default_grid(const Vec3& lengths, double spacing, int multiple) {
  Int3 grid = points_for_spacing(lengths, spacing);
  for (int axis : kAxes) grid[axis] = multiple * next_fft_size(ceil_div(grid[axis], multiple));
  return grid;
}

void refuse_grid(const Int3& grid, std::string_view cause, const Int3& nearest) {
  throw InfeasibleError(
      fmt::format("method.grid {} {}. The nearest grid that works is {}", to_string(grid), cause, to_string(nearest)));
}

Int3 grid_for(const MethodConfig& method, const Vec3& lengths, double usual, std::string_view key) {
  const Int3 grid = default_grid(lengths, method.spacing.value_or(usual));
  if (within_grid_limits(grid)) return grid;
  throw InfeasibleError(fmt::format("method.grid would be {}; {}: raise {}", to_string(grid), grid_limits_text(),
                                    method.spacing ? "method.spacing" : key));
}

void check_grid(const MethodConfig& method, const Int3& least) {
  const Int3 grid = *method.grid;
  Int3 nearest;
  bool too_coarse = false;
  for (int axis : kAxes) {
    too_coarse = too_coarse || grid[axis] < least[axis];
    nearest[axis] = std::max(grid[axis], least[axis]);
    if (method.solver == Solver::fft) nearest[axis] = next_fft_size(nearest[axis]);
  }
  if (too_coarse && !within_grid_limits(nearest)) {
    throw InfeasibleError(
        fmt::format("method.grid {} is too coarse, and a grid that works is past the limits: raise {}, or lower "
                    "method.spread.sigma_spacings",
                    to_string(grid), method.sigma ? "method.sigma" : "method.cutoff"));
  }
  if (too_coarse)
    refuse_grid(grid, "is too coarse for the splitting's sigma and method.spread.sigma_spacings", nearest);
  if (nearest != grid) refuse_grid(grid, "has a prime factor over 5, which the FFT lacks", nearest);
}

double widest_spreading(const Cell& cell, const Int3& grid, double sigma) {
  return kWidthPerSigma * sigma / widest_spacing(gaussian_lengths(cell), grid);
}

void check_gaussian_grid(const MethodConfig& method, const Cell& cell, double sigma) {
  const double spacing = kWidthPerSigma * sigma / *method.spread.sigma_spacings;
  check_grid(method, points_for_spacing(gaussian_lengths(cell), spacing));
}

void resolve_support(SpreadConfig& spread, int usual) {
  if (spread.support) return;
  const bool is_sphere = spread.radius_sigmas && spread.sigma_spacings;
  spread.support = is_sphere ? static_cast<int>(std::ceil(2 * *spread.radius_sigmas * *spread.sigma_spacings)) : usual;
  if (*spread.support > kMaxSupport) {
    throw InfeasibleError(
        fmt::format("the spherical stencil is {} points wide; the limit is {}: lower method.spread.radius_sigmas",
                    *spread.support, kMaxSupport));
  }
}

void require_even_support(const MethodConfig& method) {
  const int support = *method.spread.support;
  if (support % 2 == 0) return;
  throw InfeasibleError(fmt::format("method.spread.support is {}, but {} needs an even one: use {} or {}", support,
                                    method.name, support - 1, support + 1));
}

}  // namespace farsim
