#include "methods/msm/flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"
#include "reference/assignment.hpp"
#include "reference/bins.hpp"
#include "reference/flow_building.hpp"
#include "reference/grid_choice.hpp"
#include "reference/influence.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

/// In vacuum, the top kernel has a kink half a grid away. Its ringing dies out in this many top spacings.
int kink_margin(int order) { return 3 * order / 2 - 1; }

enum class Boundary { periodic, vacuum };

/// The B-spline's two-scale relation: binomial coefficients, from the middle.
std::vector<double> two_scale_taps(int order) {
  std::vector<double> taps(order / 2 + 1, std::ldexp(1.0, 1 - order));
  for (int k = order / 2; k > 0; --k) taps[k - 1] = taps[k] * (order / 2.0 + k) / (order / 2.0 - k + 1);
  return taps;
}

Vec3 offset_of(const Int3& point, const Int3& size, const Vec3& spacings) {
  Vec3 offset;
  for (int axis : kAxes) offset[axis] = signed_mode(point[axis], size[axis]) * spacings[axis];
  return offset;
}

/// The kernel on the grid, from its gains.
Grid inverse_dft(const Grid& gain, const Int3& size) {
  Fourier fourier(size, Fourier::Code::scalar);
  for (std::size_t index = 0; index < gain.values.size(); ++index) {
    fourier.spectrum()[index] = gain.values[index] / static_cast<double>(product(size));
  }
  fourier.backward();
  return fourier.grid();
}

/// The coefficients of the spline through the kernel's values at the nearest image.
Grid interpolated_kernel(const RadialFunction& kernel, const Assignment& splines, const Int3& size, const Cell& cell) {
  const Vec3 spacings = spacings_of(cell, size);
  Fourier fourier(size);
  for_each_point(Box{{}, size}, [&](const Int3& point) {
    const Vec3 offset = offset_of(point, size, spacings);
    fourier.grid()[point] = kernel(dot(offset, offset)).value;
  });
  fourier.forward();
  std::vector<double> samples;
  for (int point = 0; 2 * point < splines.support; ++point) samples.push_back(splines.weight(point));
  const AxisProduct correction(size, 1, [&](double angle) { return std::pow(taps_response(samples, angle), -2); });
  Grid gain(spectrum_size(size));
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3&) {
    gain.values[index] = fourier.spectrum()[index].real() * correction(mode);
  });
  return inverse_dft(gain, size);
}

Grid band_kernel(const Splitting& inner, const Splitting& outer, const Assignment& splines, const Int3& size,
                 const Cell& cell) {
  const auto band = [&](double k2) { return Radial{inner.spectrum(k2).value - outer.spectrum(k2).value}; };
  Grid gain = deconvolved_gains(band, splines, size, cell).gain;
  // Dividing by the splines' response magnifies the shortest waves so much that the kernel would ring past the end of
  // its stencil. Those waves carry next to nothing, so they are faded out where the magnification nears 1000.
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3&) {
    const Vec3 share{2.0 * mode[0] / size[0], 2.0 * mode[1] / size[1], 2.0 * mode[2] / size[2]};
    gain.values[index] *= std::exp(-std::pow(dot(share, share) * splines.support / 8.5, 8));
  });
  gain.values[0] = (outer.near_volume - inner.near_volume) * static_cast<double>(product(size)) / cell.volume();
  return inverse_dft(gain, size);
}

/// The kernel's rows, each ended at `radius` or where its taps fall below `tolerance` times the central one.
std::vector<StencilRow> rows_of(const Grid& kernel, const Vec3& spacings, double radius, double tolerance) {
  const Int3& size = kernel.size;
  std::vector<StencilRow> rows;
  for_each_point(Box{{}, {1, size[1], size[2]}}, [&](Int3 point) {
    StencilRow row{signed_mode(point[1], size[1]), signed_mode(point[2], size[2]), {}};
    for (; 2 * point[0] <= size[0] && norm(offset_of(point, size, spacings)) <= radius; ++point[0]) {
      row.taps.push_back(2 * point[0] == size[0] ? kernel[point] / 2 : kernel[point]);
    }
    while (!row.taps.empty() && std::abs(row.taps.back()) < tolerance * std::abs(kernel.values[0])) row.taps.pop_back();
    if (!row.taps.empty()) rows.push_back(std::move(row));
  });
  return rows;
}

std::vector<StencilRow> level_stencil(const MethodConfig& method, int level, const Int3& size, const Cell& cell,
                                      Boundary boundary) {
  const Assignment splines = bspline_assignment(*method.spread.support);
  const int smoothness = *method.own.of<MsmConfig>().smoothness;
  const Splitting own = polynomial_splitting(std::ldexp(method.cutoff, level), smoothness);
  const Vec3 spacings = spacings_of(cell, size);
  if (level + 1 < *method.own.of<MsmConfig>().levels) {
    const Splitting next = polynomial_splitting(2 * own.cutoff, smoothness);
    return rows_of(band_kernel(own, next, splines, size, cell), spacings, next.cutoff, method.tap_tolerance);
  }
  const Grid kernel = boundary == Boundary::vacuum
                          ? interpolated_kernel(own.far, splines, size, cell)
                          : inverse_dft(deconvolved_gains(own.spectrum, splines, size, cell).gain, size);
  return rows_of(kernel, spacings, std::numeric_limits<double>::infinity(), method.tap_tolerance);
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
    const Vec3 lengths = spacing * Vec3{1.0 * points[0], 1.0 * points[1], 1.0 * points[2]};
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
        fmt::format("msm needs a grid of {} or more around these atoms; the limit is {} points a side and {} in all: "
                    "raise method.spacing, and method.cutoff with it",
                    to_string(grid), kMaxGridSide, kMaxGridPoints));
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

EnergyAndForces msm_in_vacuum(const MethodConfig& method, const System& system, const ReferenceOptions& options) {
  const MethodConfig padded = padded_for(method, system);
  const Int3 size = *padded.grid;
  const Cell cell = Cell::rectangular(*method.spacing * Vec3{1.0 * size[0], 1.0 * size[1], 1.0 * size[2]});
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
