#include "reference/bins.hpp"

#include <algorithm>
#include <tuple>

namespace farsim {
namespace {

/// In vacuum, a cell so large that no atom is within the cutoff of an image.
Cell cell_for(const System& system, double cutoff) {
  if (system.cell) return *system.cell;
  const auto [low, high] = bounds_of(system);
  return Cell::rectangular(high - low + 1.5 * Vec3{cutoff, cutoff, cutoff});
}

Int3 bin_counts(const Cell& cell, double cutoff, std::size_t atoms) {
  const Vec3 heights = cell.heights();
  for (double side = cutoff / 2;; side *= 1.25) {
    Int3 size;
    for (int axis : kAxes) size[axis] = static_cast<int>(std::clamp(heights[axis] / side, 1.0, 1e6));
    if (product(size) <= 4 * static_cast<std::int64_t>(atoms) + 64) return size;
  }
}

Int3 bin_of(const Vec3& fraction, const Int3& size) {
  Int3 bin;
  for (int axis : kAxes) bin[axis] = std::min(static_cast<int>(fraction[axis] * size[axis]), size[axis] - 1);
  return bin;
}

std::vector<std::int32_t> bin_of_each_atom(const System& system, const Cell& cell, const Int3& size) {
  std::vector<std::int32_t> bins;
  bins.reserve(system.atoms());
  for (const Vec3& position : system.positions)
    bins.push_back(static_cast<std::int32_t>(flat_index(bin_of(cell.wrapped_fractional(position), size), size)));
  return bins;
}

std::vector<Int3> offsets_within(double cutoff, const Cell& cell, const Int3& size) {
  Vec3 thickness = cell.heights();
  Int3 reach;
  for (int axis : kAxes) {
    thickness[axis] /= size[axis];
    reach[axis] = static_cast<int>(std::ceil(cutoff / thickness[axis]));
  }
  std::vector<Int3> offsets;
  for_each_point(Box{Int3{} - reach, 2 * reach + Int3{1, 1, 1}}, [&](const Int3& offset) {
    if (std::tuple(offset[2], offset[1], offset[0]) < std::tuple(0, 0, 0)) return;
    Vec3 gap;
    for (int axis : kAxes) gap[axis] = std::max(0, std::abs(offset[axis]) - 1) * thickness[axis];
    if (!cell.is_rectangular() || norm(gap) < cutoff) offsets.push_back(offset);
  });
  return offsets;
}

}  // namespace

std::array<Vec3, 2> bounds_of(const System& system) {
  Vec3 low = system.positions.at(0);
  Vec3 high = low;
  for (const Vec3& position : system.positions) {
    for (int axis : kAxes) {
      low[axis] = std::min(low[axis], position[axis]);
      high[axis] = std::max(high[axis], position[axis]);
    }
  }
  return {low, high};
}

Int3 Bins::bin_at(const Vec3& fraction) const { return bin_of(fraction, size_); }

Bins::Bins(const System& system, double cutoff)
    : cell_(cell_for(system, cutoff)),
      size_(bin_counts(cell_, cutoff, system.atoms())),
      atoms_(bin_of_each_atom(system, cell_, size_), product(size_)),
      half_shell_(offsets_within(cutoff, cell_, size_)) {
  positions_.reserve(system.atoms());
  for (int atom : atoms_.order) positions_.push_back(cell_.cartesian(cell_.wrapped_fractional(system.positions[atom])));
}

}  // namespace farsim
