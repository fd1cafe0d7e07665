#pragma once

#include <span>
#include <vector>

#include "core/buckets.hpp"

namespace farsim {

/// The vector from the pair's second atom to its first, at the minimum image.
Vec3 separation(const System& system, const AtomPair& pair);

/// The excluded pairs, by atom.
class ExcludedPartners {
 public:
  explicit ExcludedPartners(const System& system);

  std::span<const std::int32_t> of(int atom) const { return partners_.of(atom); }
  /// A squared distance beyond all of the atom's partners.
  double reach_squared(int atom) const { return reach_squared_[atom]; }
  /// Whether this image of `other` is excluded from `atom`. `displacement` points from the image to `atom`.
  bool excludes(int atom, int other, const Vec3& displacement) const;

 private:
  const System& system_;
  Buckets partners_;
  std::vector<double> reach_squared_;
};

}  // namespace farsim
