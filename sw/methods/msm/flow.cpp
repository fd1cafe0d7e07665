#include "methods/msm/flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"
#include "methods/grid_choice.hpp"
#include "reference/assignment.hpp"
#include "reference/bins.hpp"
#include "reference/flow_building.hpp"
#include "reference/grid_kernels.hpp"
#include "reference/influence.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

enum class Boundary { periodic, vacuum };

std::vector<StencilRow> level_stencil(const MethodConfig& method, int level, const Int3& size, const Cell& cell,
                                      Boundary boundary) {
  const Assignment splines = bspline_assignment(*method.spread.support);
  const int smoothness = *method.own.of<MsmConfig>().smoothness;
  const Splitting own = polynomial_splitting(std::ldexp(method.cutoff, level), smoothness);
  const Vec3 spacings = spacings_of(cell, size);
  if (level + 1 < *method.own.of<MsmConfig>().levels) {
    const Splitting next = polynomial_splitting(2 * own.cutoff, smoothness);
    return stencil_rows(band_kernel(own, next, splines, size, cell), spacings, method.tap_tolerance, next.cutoff);
  }
  const Grid kernel = boundary == Boundary::vacuum
                          ? interpolated_kernel(own.far, splines, size, cell)
                          : inverse_dft(deconvolved_gains(own.spectrum, splines, size, cell).gain, size);
  return stencil_rows(kernel, spacings, method.tap_tolerance);
}

GridFlow level_flow(const MethodConfig& method, const Cell& cell, Boundary boundary) {
  GridFlow flow = empty_flow(*method.grid);
  flow.remove_mean = boundary == Boundary::periodic;
  const std::vector<double> taps = two_scale_taps(*method.spread.support);
  std::vector<LineFilter> prolongations;
  ArrayId charge = kChargeArray;
  ArrayId potential = kPotentialArray;
  for (int level = 0;; ++level) {
    const ArrayId level_charge = charge;
    const ArrayId level_potential = potential;
    const bool is_top = level + 1 == *method.own.of<MsmConfig>().levels;
    for (int axis = 0; axis < 3 && !is_top; ++axis) {
      LineFilter restriction{charge, 0, axis, taps, 2, 1};
      const Int3 size = filtered_size(restriction, flow.arrays[charge].size);
      const std::string stage = axis < 2 ? fmt::format(", coarse to {}", kAxisNames[axis]) : "";
      restriction.output = charge = add_array(flow, fmt::format("level {} charge{}", level + 1, stage), size);
      flow.filters.emplace_back(restriction);
      const ArrayId coarser = add_array(flow, fmt::format("level {} potential{}", level + 1, stage), size);
      prolongations.push_back({coarser, potential, axis, taps, 1, 2});
      potential = coarser;
    }
    flow.filters.emplace_back(StencilFilter{
        level_charge, level_potential, level_stencil(method, level, flow.arrays[level_charge].size, cell, boundary)});
    if (is_top) break;
  }
  flow.filters.insert(flow.filters.end(), prolongations.rbegin(), prolongations.rend());
  return flow;
}

/// Fills in the levels and a grid that keeps every image away: twice the atoms' extent, and more than any band's range.
MethodConfig padded_for(MethodConfig method, const System& system) {
  const auto [low, high] = bounds_of(system);
  const Vec3 extent = high - low;
  const double spacing = *method.spacing;
  if (!method.own.of<MsmConfig>().levels) {
    Int3 points;
    for (int axis : kAxes) points[axis] = static_cast<int>(std::min(extent[axis] / spacing + 1, 1e6));
    const Vec3 lengths = spacing * to_vec3(points);
    method.own.of<MsmConfig>().levels = natural_levels(lengths, points, method.cutoff);
  }
  const int factor = 1 << (*method.own.of<MsmConfig>().levels - 1);
  const double range = method.cutoff / spacing;
  Int3 grid;
  for (int axis : kAxes) {
    const double span = extent[axis] / (factor * spacing);
    const double top_points = 2 * std::max(span + kink_margin(*method.spread.support), range) + 1;
    grid[axis] = factor * next_fft_size(static_cast<int>(std::min(top_points, 1e6 / factor)));
  }
  if (!within_grid_limits(grid)) {
    throw InfeasibleError(
        fmt::format("msm needs a grid of {} or more around these atoms; {}: raise "
                    "method.spacing, and method.cutoff with it",
                    to_string(grid), grid_limits_text()));
  }
  require_memory(12 * 8 * product(grid), "msm around these atoms");
  method.grid = grid;
  return method;
}

}  // namespace

int natural_levels(const Vec3& lengths, const Int3& grid, double cutoff) {
  const double stencil_volume = 4 * std::numbers::pi / 3 * std::pow(2 * cutoff, 3);
  const int shortest = std::min({grid[0], grid[1], grid[2]});
  int levels = 1;
  for (double volume = lengths[0] * lengths[1] * lengths[2]; volume > 1.5 * stencil_volume; volume /= 8) {
    if (levels == kMaxLevels || shortest >> levels == 0) break;
    ++levels;
  }
  return levels;
}

GridFlow msm_flow(const MethodConfig& method, const Cell& cell) { return level_flow(method, cell, Boundary::periodic); }

EnergyAndForces msm_in_vacuum(const MethodConfig& method, const System& system, const WorkOptions& options) {
  const MethodConfig padded = padded_for(method, system);
  const Int3 size = *padded.grid;
  const Cell cell = Cell::rectangular(*method.spacing * to_vec3(size));
  const WeightPolynomials weights(bspline_assignment(*method.spread.support));
  const Stencils stencils(weights, size, cell, system, options);
  Grid charge(size);
  stencils.spread(charge);
  EnergyAndForces part =
      stencils.interpolate(run_flow(level_flow(padded, cell, Boundary::vacuum), std::move(charge))[kPotentialArray]);
  part.virial = isolated_virial(system, part.forces);
  return part;
}

}  // namespace farsim
