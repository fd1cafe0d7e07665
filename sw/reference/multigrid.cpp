#include "reference/multigrid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include "core/errors.hpp"
#include "reference/filters.hpp"
#include "reference/flow_building.hpp"
#include "reference/fourier.hpp"
#include "reference/grid_kernels.hpp"

namespace farsim {
namespace {

constexpr int kMostCycles = 100;
/// A level of this many points is solved by one stencil, which takes less time than the rounds of further levels.
constexpr std::int64_t kSmallLevel = 1728;
constexpr std::int64_t kLargestLastLevel = 40'000;
/// A cycle shrinks the residual by more than this, and its rounding not at all.
constexpr double kRangePerCycle = 5;

/// A difference operator, by its gain for a wave. The argument is the gain of -δ² along each axis, from 0 to 4.
using Symbol = std::function<double(const Vec3&)>;

// Along one axis, d²/dx² is δ² / (h² (1 + δ²/12)), with error θ⁴/240. Both sides are multiplied by the denominators.
// With equal spacings, the last term here and the last of source_symbol() cancel that error.
double minus_laplacian_symbol(const Vec3& s, const Vec3& spacings) {
  double sum = 0;
  for (int a : kAxes) {
    sum += s[a] / (spacings[a] * spacings[a]) * (1 - s[(a + 1) % 3] / 12) * (1 - s[(a + 2) % 3] / 12);
  }
  return sum + 9 * s[0] * s[1] * s[2] / (240 * dot(spacings, spacings));
}

double source_symbol(const Vec3& s) {
  return (1 - s[0] / 12) * (1 - s[1] / 12) * (1 - s[2] / 12) - (dot(s, s) - dot(s, {s[1], s[2], s[0]})) / 240;
}

/// The stencil of a symbol whose degree in each variable is at most `reach`: its inverse DFT.
StencilFilter stencil_of(const Symbol& symbol, int reach) {
  const int period = 2 * reach + 1;
  const double step = 2 * std::numbers::pi / period;
  const auto weight_at = [&](const Int3& offset) {
    double sum = 0;
    for_each_point(Box{{}, {period, period, period}}, [&](const Int3& mode) {
      Vec3 s;
      double wave = 1.0 / (period * period * period);
      for (int axis : kAxes) {
        s[axis] = 2 - 2 * std::cos(step * mode[axis]);
        wave *= std::cos(step * mode[axis] * offset[axis]);
      }
      sum += wave * symbol(s);
    });
    return sum;
  };
  const double negligible = 1e-13 * std::abs(weight_at({}));
  StencilFilter stencil;
  for_each_point(Box{{0, -reach, -reach}, {1, period, period}}, [&](const Int3& start) {
    StencilRow row{start[1], start[2], {}};
    for (int x = 0; x <= reach; ++x) row.taps.push_back(weight_at({x, row.dy, row.dz}));
    while (!row.taps.empty() && std::abs(row.taps.back()) < negligible) row.taps.pop_back();
    if (!row.taps.empty()) stencil.rows.push_back(row);
  });
  return stencil;
}

/// The exact solution on a periodic grid, as one stencil.
StencilFilter inverse_stencil(const Int3& size, const Vec3& spacings) {
  Fourier fourier(size, Fourier::Code::scalar);
  for_each_point(Box{{}, spectrum_size(size)}, [&](const Int3& mode) {
    Vec3 s;
    for (int axis : kAxes) s[axis] = 2 - 2 * std::cos(2 * std::numbers::pi * mode[axis] / size[axis]);
    fourier.spectrum()[flat_index(mode, spectrum_size(size))] =
        mode == Int3{} ? 0 : 1 / (minus_laplacian_symbol(s, spacings) * static_cast<double>(product(size)));
  });
  fourier.backward();
  return {0, 0, stencil_rows(fourier.grid(), spacings)};
}

void add_stencil(GridFlow& flow, const StencilFilter& stencil, ArrayId input, ArrayId output) {
  flow.filters.emplace_back(StencilFilter{input, output, stencil.rows});
}

void add_copy(GridFlow& flow, ArrayId input, ArrayId output) {
  flow.filters.emplace_back(LineFilter{input, output, 0, {1}});
}

/// Point relaxation smooths only along the axes of least spacing, so only those are halved. None if one cannot be.
std::vector<int> axes_to_halve(const Vec3& spacings, const Int3& size) {
  const double finest = std::min({spacings[0], spacings[1], spacings[2]});
  std::vector<int> axes;
  for (int axis : kAxes) {
    if (spacings[axis] > 1.45 * finest) continue;
    if (size[axis] % 2 != 0) return {};
    axes.push_back(axis);
  }
  return axes;
}

double inner(const Grid& a, const Grid& b) {
  return std::inner_product(a.values.begin(), a.values.end(), b.values.begin(), 0.0);
}

void add_scaled(Grid& sum, double scale, const Grid& other) {
  for (std::size_t i = 0; i < sum.values.size(); ++i) sum.values[i] += scale * other.values[i];
}

Grid without_mean(Grid grid) {
  const double mean =
      std::accumulate(grid.values.begin(), grid.values.end(), 0.0) / static_cast<double>(grid.values.size());
  for (double& value : grid.values) value -= mean;
  return grid;
}

/// The residual of the equation laplacian(potential) + source = 0.
Grid residual_of(const StencilFilter& laplacian, Grid source, const Grid& potential) {
  apply_filter(laplacian, potential, source);
  return source;
}

/// Restricts by full weighting if `down` is 2, and prolongs by linear interpolation if `up` is 2.
Grid transferred(Grid grid, const std::vector<int>& axes, int down, int up) {
  for (int axis : axes) grid = filtered(LineFilter{0, 0, axis, {0.5 * up, 0.25 * up}, down, up}, grid);
  return grid;
}

void conjugate_gradients(const StencilFilter& laplacian, const Grid& source, Grid& potential) {
  Grid residual = without_mean(residual_of(laplacian, source, potential));
  Grid direction = residual;
  double norm2 = inner(residual, residual);
  const double goal = 1e-6 * norm2;
  for (std::size_t step = 0; step + 1 < source.values.size() && norm2 > goal; ++step) {
    const Grid image = filtered(laplacian, direction);
    const double curvature = -inner(direction, image);
    if (curvature <= 0) return;  // Only rounding is left.
    add_scaled(potential, norm2 / curvature, direction);
    add_scaled(residual, norm2 / curvature, image);
    residual = without_mean(std::move(residual));
    Grid next = residual;
    add_scaled(next, inner(residual, residual) / norm2, direction);
    direction = std::move(next);
    norm2 = inner(residual, residual);
  }
}

}  // namespace

Multigrid::Multigrid(const Cell& cell, const Int3& size, double tolerance) : tolerance_(tolerance) {
  const double four_pi_density = 4 * std::numbers::pi * static_cast<double>(product(size)) / cell.volume();
  source_weights_ = stencil_of([&](const Vec3& s) { return four_pi_density * source_symbol(s); }, 2);
  for (Int3 points = size; levels_.empty() || !levels_.back().halved_axes.empty();) {
    const Vec3 spacings = spacings_of(cell, points);
    // The symbol is linear in each variable, so its peak is at a corner.
    double peak = 0;
    for_each_point(Box{{}, {2, 2, 2}}, [&](const Int3& corner) {
      peak = std::max(peak, minus_laplacian_symbol({4.0 * corner[0], 4.0 * corner[1], 4.0 * corner[2]}, spacings));
    });
    const auto laplacian = [&](const Vec3& s) { return -minus_laplacian_symbol(s, spacings); };
    levels_.push_back({points, spacings, stencil_of(laplacian, 1), 1.45 / peak, axes_to_halve(spacings, points)});
    for (int axis : levels_.back().halved_axes) points[axis] /= 2;
  }
}

void Multigrid::cycle(std::size_t depth, const Grid& source, Grid& potential) const {
  const Level& level = levels_[depth];
  if (level.halved_axes.empty()) return conjugate_gradients(level.laplacian, source, potential);
  const auto relax = [&] {
    for (int sweep = 0; sweep < 2; ++sweep) {
      add_scaled(potential, level.damping, residual_of(level.laplacian, source, potential));
    }
  };
  relax();
  Grid correction(levels_[depth + 1].size);
  cycle(depth + 1, transferred(residual_of(level.laplacian, source, potential), level.halved_axes, 2, 1), correction);
  add_scaled(potential, 1, transferred(std::move(correction), level.halved_axes, 1, 2));
  relax();
}

int Multigrid::iterate(const Grid& charge, int most, Grid& potential) const {
  Grid source = filtered(source_weights_, charge);
  const double goal = tolerance_ * tolerance_ * inner(source, source);
  source = without_mean(std::move(source));
  for (int cycles = 0; cycles <= most; ++cycles) {
    const Grid residual = without_mean(residual_of(levels_[0].laplacian, source, potential));
    if (inner(residual, residual) <= goal) return cycles;
    cycle(0, source, potential);
  }
  return most + 1;
}

Grid Multigrid::solve(const Grid& charge) const {
  Grid potential(charge.size);
  if (iterate(charge, kMostCycles, potential) <= kMostCycles) return without_mean(std::move(potential));
  throw CheckError(fmt::format("the multigrid solver is short of method.multigrid_tolerance after {} cycles: raise it",
                               kMostCycles));
}

std::size_t Multigrid::solved_outright() const {
  std::size_t depth = 0;
  while (depth + 1 < levels_.size() && (depth == 0 || product(levels_[depth].size) > kSmallLevel)) ++depth;
  return depth;
}

// A sweep takes u to S u + damping f, with S = 1 + damping * laplacian. So two sweeps from zero give
// P f = damping (1 + S) f, and leave the residual S² f. Two more take a corrected u to S² u + P f.
void Multigrid::add_cycle(GridFlow& flow, std::size_t depth, ArrayId source, ArrayId potential) const {
  const Level& level = levels_[depth];
  if (depth == solved_outright())
    return add_stencil(flow, inverse_stencil(level.size, level.spacings), source, potential);
  const auto sweep = [&](const Vec3& s) { return 1 - level.damping * minus_laplacian_symbol(s, level.spacings); };
  const StencilFilter from_source = stencil_of([&](const Vec3& s) { return level.damping * (1 + sweep(s)); }, 1);
  const StencilFilter two_sweeps = stencil_of([&](const Vec3& s) { return sweep(s) * sweep(s); }, 2);
  const FlowArray like = flow.arrays[source];
  const auto new_array = [&](const std::string& what, const Int3& size) {
    const ArrayId array =
        add_array(flow, fmt::format("{}, level {} {}", like.name.substr(0, like.name.find(',')), depth, what), size);
    flow.arrays[array].extra_range = like.extra_range;
    return array;
  };

  const ArrayId relaxed = new_array("relaxed", level.size);
  const ArrayId corrected = new_array("corrected", level.size);
  ArrayId residual = new_array("residual", level.size);
  add_stencil(flow, two_sweeps, source, residual);
  add_stencil(flow, from_source, source, relaxed);
  ArrayId correction = corrected;
  std::vector<LineFilter> prolongations;
  for (int axis : level.halved_axes) {
    LineFilter down{residual, 0, axis, {0.5, 0.25}, 2, 1};
    const Int3 size = filtered_size(down, flow.arrays[residual].size);
    residual = down.output = new_array(fmt::format("residual coarse to {}", kAxisNames[axis]), size);
    flow.filters.emplace_back(down);
    const ArrayId coarse = new_array(fmt::format("correction coarse to {}", kAxisNames[axis]), size);
    prolongations.push_back({coarse, std::exchange(correction, coarse), axis, {1, 0.5}, 1, 2});
  }
  add_cycle(flow, depth + 1, residual, correction);
  flow.filters.insert(flow.filters.end(), prolongations.rbegin(), prolongations.rend());
  add_copy(flow, relaxed, corrected);
  add_stencil(flow, two_sweeps, corrected, potential);
  add_copy(flow, relaxed, potential);
}

int Multigrid::cycles_for_one_charge() const {
  Grid one_charge(levels_[0].size);
  one_charge.values[0] = 1;
  Grid potential(one_charge.size);
  return std::max(1, iterate(one_charge, kMostFixedCycles - 1, potential));
}

void Multigrid::add_to(GridFlow& flow, ArrayId charge, int cycles) const {
  const Int3& size = levels_[0].size;
  if (const Int3& last = levels_[solved_outright()].size; product(last) > kLargestLastLevel) {
    throw InfeasibleError(
        fmt::format("method.grid {} cannot be halved below {}, and multigrid's last level may have {} points: give its "
                    "sides more factors of two",
                    to_string(size), to_string(last), kLargestLastLevel));
  }
  if (levels_.size() == 1) cycles = 1;
  const ArrayId source = add_array(flow, "cycle 1, source", size);
  add_stencil(flow, source_weights_, charge, source);
  ArrayId before = 0;
  for (int cycle = 1; cycle <= cycles; ++cycle) {
    ArrayId residual = source;
    const ArrayId after =
        cycle == cycles ? kPotentialArray : add_array(flow, fmt::format("potential after cycle {}", cycle), size);
    if (cycle > 1) {
      residual = add_array(flow, fmt::format("cycle {}, source", cycle), size);
      flow.arrays[residual].extra_range = std::pow(kRangePerCycle, cycle - 1);
      add_stencil(flow, levels_[0].laplacian, before, residual);
      add_copy(flow, source, residual);
      add_copy(flow, before, after);
    }
    add_cycle(flow, 0, residual, after);
    before = after;
  }
}

}  // namespace farsim
