#pragma once

#include <algorithm>
#include <map>

#include "golden/plan.hpp"
#include "runtime/partition.hpp"

namespace farsim {

/// The least interval that holds both. An empty one counts for nothing.
constexpr Interval hull(const Interval& a, const Interval& b) {
  if (a.size == 0 || b.size == 0) return a.size == 0 ? b : a;
  const int first = std::min(a.first, b.first);
  return {first, std::max(a.end(), b.end()) - first};
}

/// The boxes in which each node must hold a mesh's arrays, from its charge on, to compute its `boxes` of `potential`
/// with no round between the filters. Neighbours then repeat each other's work.
///
/// Empty unless that takes the charge of adjacent nodes alone, and filters alone lead from it to the potential.
std::map<ArrayId, Distribution> local_boxes(const Plan& plan, const Torus& torus, ArrayId charge, ArrayId potential,
                                            const Distribution& boxes);

/// Whether the first mesh has such boxes, and they are less than its grid. Repeating all the work seldom pays.
bool has_short_filters(const Plan& plan, const Torus& torus);

}  // namespace farsim
