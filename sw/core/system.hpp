#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "core/cell.hpp"

namespace farsim {

/// kcal Å / (mol e²)
inline constexpr double kCoulomb = 332.0637133;

/// Indices of two atoms, with first < second.
struct AtomPair {
  std::int32_t first;
  std::int32_t second;
  auto operator<=>(const AtomPair&) const = default;  // NOLINT(modernize-use-nullptr): a fault of clang-tidy 14
};

/// Point charges, in Å and e. Positions need not lie inside the cell.
struct System {
  std::vector<Vec3> positions;
  std::vector<double> charges;
  std::optional<Cell> cell;             ///< None in vacuum.
  std::vector<AtomPair> excluded;       ///< Sorted and unique. Each loses its whole interaction at the minimum image.
  std::string description;              ///< What was read, for the summary.
  std::vector<std::string> warnings{};  ///< Signs that the files may have been misread.
  /// A pair's energy is kCoulomb q q / r. For dispersion it is -kCoulomb q q / r^6, with q = sqrt(C6 / kCoulomb).
  int power = 1;
  std::optional<double> surroundings{};  ///< The permittivity around the periodic sample; none for tin foil.
  std::vector<double> radii{};           ///< Empty unless the file has them.

  std::size_t atoms() const { return charges.size(); }
  double net_charge() const { return std::accumulate(charges.begin(), charges.end(), 0.0); }
};

}  // namespace farsim
