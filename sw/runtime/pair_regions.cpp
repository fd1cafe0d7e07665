#include "runtime/pair_regions.hpp"

#include <cmath>
#include <numbers>

namespace farsim {
namespace {

/// True for one of each two opposite offsets, and for zero.
bool is_forward(const Int3& offset) { return offset.values >= Int3{}.values; }

}  // namespace

PairRegions::PairRegions(Import import, const Torus& torus, const NearFrame& frame, Word reach)
    : import_(import), rings_(torus.size()), period_(frame.period()), reach_(static_cast<double>(reach)) {
  constexpr double kAtomsInSubbox = 48;
  double volume = kAtomsInSubbox / static_cast<double>(frame.atoms.size());
  for (int axis : kAxes) volume *= static_cast<double>(period_[axis]);
  for (int axis : kAxes) {
    const double parts = static_cast<double>(period_[axis]) / rings_[axis] / std::cbrt(volume);
    subboxes_[axis] = static_cast<int>(std::clamp(std::round(parts), 1.0, 1024.0));
  }
}

Int3 PairRegions::home_of(const Record& atom) const {
  Int3 place;
  for (int axis : kAxes) place[axis] = static_cast<int>(atom[axis] * rings_[axis] / period_[axis]);
  return place;
}

std::int32_t PairRegions::subbox_of(const Record& atom) const {
  Int3 place;
  for (int axis : kAxes)
    place[axis] = static_cast<int>(atom[axis] * rings_[axis] % period_[axis] * subboxes_[axis] / period_[axis]);
  return static_cast<std::int32_t>(flat_index(place, subboxes_));
}

void PairRegions::find_offsets(const Record& atom, std::vector<Int3>& offsets) const {
  Vec3 side, within;
  Box near;
  for (int axis : kAxes) {
    side[axis] = static_cast<double>(period_[axis]) / rings_[axis];
    within[axis] = static_cast<double>(atom[axis] * rings_[axis] % period_[axis]) / rings_[axis];
    near.origin[axis] = -static_cast<int>((within[axis] + reach_) / side[axis]);
    near.size[axis] = static_cast<int>((side[axis] - within[axis] + reach_) / side[axis]) + 1 - near.origin[axis];
  }
  offsets.clear();
  for_each_point(near, [&](const Int3& offset) {
    if (!is_stored(offset) && !is_streamed(offset)) return;
    Vec3 gap;
    for (int axis : kAxes) {
      const double at = offset[axis] * side[axis] + within[axis];
      gap[axis] = std::max({0.0, -at, at - side[axis]});
    }
    if (norm(gap) <= reach_) offsets.push_back(offset);
  });
}

bool PairRegions::is_stored(const Int3& offset) const {
  return offset[0] == 0 && offset[1] == 0 && (import_ == Import::neutral_territory || offset[2] == 0);
}

bool PairRegions::is_streamed(const Int3& offset) const {
  return is_forward(offset) && (import_ == Import::half_shell || offset[2] == 0);
}

bool PairRegions::meet(const Int3& stored, const Int3& streamed) const {
  // The node's own box meets only the upper half of the tower, since the nodes below meet it.
  return is_stored(stored) && is_streamed(streamed) && (streamed != Int3{} || stored[2] > 0);
}

double held_atoms(Import import, const Vec3& box, double reach, double density) {
  using std::numbers::pi;
  const auto [x, y, z] = box.values;
  const double imported =
      import == Import::neutral_territory
          ? reach * (2 * x * y + y * z + x * z) + pi / 2 * reach * reach * z
          : reach * (x * y + y * z + x * z) + pi / 2 * reach * reach * (x + y + z) + 2 * pi / 3 * reach * reach * reach;
  return density * (x * y * z + imported);
}

}  // namespace farsim
