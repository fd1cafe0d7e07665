#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "core/random.hpp"
#include "io/load_system.hpp"

namespace farsim {
namespace {

using Point = Triple<std::int64_t>;

/// Positions this close, in Å, are one point.
constexpr double kResolution = 1e-6;

void check_values(const System& system) {
  if (system.atoms() == 0) throw InputError("the system has no atoms");
  if (system.positions.size() != system.atoms()) {
    throw InputError(
        fmt::format("the system has {} charges, but {} positions", system.atoms(), system.positions.size()));
  }
  if (system.atoms() > kMaxAtoms) {
    throw InputError(fmt::format("{} atoms are past the limit of {}", system.atoms(), kMaxAtoms));
  }
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (!(std::abs(system.charges[atom]) <= kMaxCharge)) {
      throw InputError(fmt::format("atom {} has the charge {}; it must be finite and within the limit of {:g} e",
                                   atom + 1, system.charges[atom], kMaxCharge));
    }
    for (const double coordinate : system.positions[atom]) {
      if (std::abs(coordinate) <= kMaxCoordinate) continue;
      throw InputError(fmt::format("atom {} has the coordinate {}; it must be finite and within the limit of {:g} Å",
                                   atom + 1, coordinate, kMaxCoordinate));
    }
  }
}

void check_cell(const Cell& cell) {
  for (const double length : cell.lengths()) {
    if (length >= 1e-3 && length <= kMaxCoordinate) continue;
    throw InputError(
        fmt::format("the cell has an edge of {:g} Å; the limits are 0.001 and {:g}", length, kMaxCoordinate));
  }
}

void check_surroundings(const System& system) {
  constexpr double kMostNetCharge = 0.01;  // Files round their charges.
  if (!system.cell || system.power != 1)
    throw InputError("system.surroundings is for charges in a periodic cell: leave it unset");
  if (std::abs(system.net_charge()) > kMostNetCharge) {
    throw InputError(fmt::format(
        "the net charge is {:g}, so the cell's dipole depends on the origin: leave system.surroundings unset",
        system.net_charge()));
  }
}

void check_excluded(const System& system) {
  for (std::size_t i = 0; i < system.excluded.size(); ++i) {
    const AtomPair& pair = system.excluded[i];
    if (pair.first < 0 || pair.first >= pair.second || pair.second >= std::ssize(system.charges)) {
      throw InputError(fmt::format("the excluded pair ({}, {}) must be two different indices below {}", pair.first,
                                   pair.second, system.atoms()));
    }
    if (i > 0 && system.excluded[i - 1] >= pair) throw InputError("the excluded pairs must be sorted and unique");
  }
}

/// Rounds positions to a fine lattice, on which periodic images agree.
class PointFinder {
 public:
  explicit PointFinder(const System& system) : system_(system) {
    for (int axis : kAxes) steps_[axis] = system.cell ? std::ceil(system.cell->lengths()[axis] / kResolution) : 0;
  }

  Point operator()(std::size_t atom) const {
    // No round number lies on a boundary between lattice points, where the last bit would decide.
    constexpr double kOffset = 0.381966011;
    const Vec3& position = system_.positions[atom];
    const Vec3 place = system_.cell ? system_.cell->wrapped_fractional(position) : position;
    Point point;
    for (int axis : kAxes) {
      const double step = std::floor(place[axis] * (system_.cell ? steps_[axis] : 1 / kResolution) + kOffset);
      point[axis] = step == steps_[axis] ? 0 : static_cast<std::int64_t>(step);
    }
    return point;
  }

 private:
  const System& system_;
  Vec3 steps_;
};

std::uint64_t hash_of(const Point& point) {
  std::uint64_t hash = 0;
  for (const std::int64_t step : point) hash = Random(hash + step).bits();
  return hash;
}

/// The high half of a point's hash, above the index of its atom.
using Entry = std::uint64_t;
constexpr int kAtomBits = 32;

/// Sorts by hash in linear time, and keeps the order of the atoms.
void sort_by_hash(std::vector<Entry>& entries) {
  constexpr int kDigitBits = 8;
  std::vector<Entry> sorted(entries.size());
  for (int shift = kAtomBits; shift < 64; shift += kDigitBits) {
    std::array<std::size_t, 1 << kDigitBits> places{};
    for (const Entry entry : entries) ++places[(entry >> shift) % places.size()];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    for (const Entry entry : entries) sorted[places[(entry >> shift) % places.size()]++] = entry;
    entries.swap(sorted);
  }
}

void check_coincidence(const System& system) {
  const PointFinder point_of(system);
  std::vector<Entry> entries;
  entries.reserve(system.atoms());
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (system.charges[atom] != 0) entries.push_back(hash_of(point_of(atom)) >> kAtomBits << kAtomBits | atom);
  }
  sort_by_hash(entries);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (std::size_t j = i + 1; j < entries.size() && entries[i] >> kAtomBits == entries[j] >> kAtomBits; ++j) {
      const AtomPair pair{static_cast<std::int32_t>(entries[i]), static_cast<std::int32_t>(entries[j])};
      if (point_of(pair.first) != point_of(pair.second)) continue;
      if (std::binary_search(system.excluded.begin(), system.excluded.end(), pair)) continue;
      const Vec3& position = system.positions[pair.first];
      throw InputError(
          fmt::format("atoms {} and {} (counted from 1) are unexcluded charges at one point{}, ({:g}, {:g}, {:g}), so "
                      "their energy is infinite: move or remove one",
                      pair.first + 1, pair.second + 1, system.cell ? " of the periodic cell" : "", position[0],
                      position[1], position[2]));
    }
  }
}

}  // namespace

void check_system(const System& system) {
  check_values(system);
  if (system.cell) check_cell(*system.cell);
  if (system.surroundings) check_surroundings(system);
  check_excluded(system);
  check_coincidence(system);
}

}  // namespace farsim
