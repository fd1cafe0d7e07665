#include "solvation/lattice_sum.hpp"

#include <algorithm>
#include <numbers>

#include "core/fft_size.hpp"
#include "reference/assignment.hpp"
#include "reference/filters.hpp"
#include "reference/grid_kernels.hpp"

namespace farsim {
namespace {

using std::numbers::pi;

// At order 6 and a reach of 12 the sum's error, 1e-4 of the energy, would hide the mesh's below a spacing of 0.2 Å.
constexpr int kOrder = 8;
constexpr int kSmoothness = 8;
/// A level's kernel ends this many of its spacings away.
constexpr int kReach = 16;
/// The empty points beside a level's grid: for its kernel's reach, or half on each side for a transfer.
constexpr int kMargin = 18;
constexpr int kLargestTopSide = 28;

Int3 fft_size(Int3 size, int times, int margin) {
  for (int axis : kAxes) size[axis] = 2 * next_fft_size(ceil_div(times * (size[axis] + margin), 2));
  return size;
}

Int3 coarser_size(Int3 size) {
  for (int axis : kAxes) size[axis] = ceil_div(size[axis] + kMargin, 2);
  return size;
}

/// Adds a block of `size` points from one grid to another.
void add_block(const Grid& from, const Int3& from_corner, Grid& to, const Int3& to_corner, const Int3& size) {
  for_each_point(Box{{}, {1, size[1], size[2]}}, [&](const Int3& line) {
    const double* source = &from.values[flat_index(from_corner + line, from.size)];
    double* target = &to[to_corner + line];
    for (int x = 0; x < size[0]; ++x) target[x] += source[x];
  });
}

/// From a level to the next. The lattice's charges are points, and those of the other levels are B-splines.
std::vector<double> transfer_taps(std::size_t level) {
  if (level > 0) return two_scale_taps(kOrder);
  const Assignment splines = bspline_assignment(kOrder);
  std::vector<double> taps(kOrder);
  for (int k = 0; k < kOrder; ++k) taps[k] = splines.weight(k / 2.0);
  return taps;
}

/// The slow axis, x, is filtered where the grid is smallest.
Grid transferred(Grid grid, const std::vector<double>& taps, int down, int up) {
  for (int step : kAxes) grid = filtered(LineFilter{0, 0, down > 1 ? 2 - step : step, taps, down, up}, grid);
  return grid;
}

/// The lattice's kernel less the far kernel, in k-space.
std::vector<double> near_gains(const Splitting& splitting, const Int3& size) {
  std::vector<double> gains(product(spectrum_size(size)));
  for_each_wave(size, Cell::rectangular(to_vec3(size)), [&](std::size_t index, const Int3&, const Vec3& k) {
    const double laplacian = 6 - 2 * (std::cos(k[0]) + std::cos(k[1]) + std::cos(k[2]));
    // At k = 0 the lattice's kernel exceeds Coulomb's by pi / 5, in the mean over directions.
    gains[index] =
        index == 0 ? splitting.near_volume + pi / 5 : 4 * pi / laplacian - splitting.spectrum(dot(k, k)).value;
  });
  return gains;
}

std::vector<double> gains_of(const Grid& kernel, Fourier& fourier) {
  std::ranges::copy(kernel.values, fourier.grid().values.begin());
  fourier.forward();
  std::vector<double> gains;
  for (const auto& wave : fourier.spectrum()) gains.push_back(wave.real());
  return gains;
}

}  // namespace

LatticeSum::LatticeSum(const Int3& size) {
  const Assignment splines = bspline_assignment(kOrder);
  Int3 points = size;
  for (int level = 0;; ++level, points = coarser_size(points)) {
    const double spacing = std::ldexp(1.0, level);
    const bool is_top = level > 0 && std::ranges::max(points.values) <= kLargestTopSide;
    const Int3 padded = is_top ? fft_size(points, 2, kink_margin(kOrder)) : fft_size(points, 1, kMargin);
    const Cell cell = Cell::rectangular(spacing * to_vec3(padded));
    const Splitting inner = polynomial_splitting(kReach * spacing / 2, kSmoothness);
    const Splitting outer = polynomial_splitting(kReach * spacing, kSmoothness);

    Level& own = levels_.emplace_back(Level{std::make_unique<Fourier>(padded), {}});
    own.gains = level == 0 ? near_gains(outer, padded)
                           : gains_of(is_top ? interpolated_kernel(inner.far, splines, padded, cell)
                                             : band_kernel(inner, outer, splines, padded, cell),
                                      *own.fourier);
    for (double& gain : own.gains) gain /= static_cast<double>(product(padded));
    if (is_top) return;
  }
}

std::int64_t LatticeSum::bytes_for(const Int3& size) { return 56 * product(fft_size(size, 1, kMargin)); }

Grid LatticeSum::potential_from(std::size_t level, const Grid& charge) {
  const Int3& size = charge.size;
  Fourier& fourier = *levels_[level].fourier;
  std::ranges::fill(fourier.grid().values, 0.0);
  add_block(charge, {}, fourier.grid(), {}, size);
  fourier.forward();
  for (std::size_t wave = 0; wave < fourier.spectrum().size(); ++wave)
    fourier.spectrum()[wave] *= levels_[level].gains[wave];
  fourier.backward();
  Grid potential(size);
  add_block(fourier.grid(), {}, potential, {}, size);
  if (level + 1 == levels_.size()) return potential;

  const Int3 inset = kMargin / 2 * Int3{1, 1, 1};
  const std::vector<double> taps = transfer_taps(level);
  Grid padded(2 * coarser_size(size));
  add_block(charge, {}, padded, inset, size);
  const Grid far = transferred(potential_from(level + 1, transferred(std::move(padded), taps, 2, 1)), taps, 1, 2);
  add_block(far, inset, potential, {}, size);
  return potential;
}

}  // namespace farsim
