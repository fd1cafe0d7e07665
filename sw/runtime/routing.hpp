#pragma once

// Which parts of a grid go where, to move it from one distribution to another. A part never crosses an edge of its
// sender's box or its receiver's, so it is one block in both memories.

#include <vector>

#include "runtime/partition.hpp"

namespace farsim {

struct Piece {
  Box part;
  Route route;
  int hops = 0;
};

/// By sender, each with the longest way first.
using Routing = std::vector<std::vector<Piece>>;

/// A set of axes.
using Axes = Triple<bool>;

constexpr Axes only(int axis) { return {axis == 0, axis == 1, axis == 2}; }

/// A unicast for each overlap of two boxes. The boxes of the side that owns the points must not overlap each other.
Routing route_from_owners(const Torus& torus, const Int3& period, const Distribution& from, const Distribution& to);
Routing route_to_owners(const Torus& torus, const Int3& period, const Distribution& from, const Distribution& to);

/// Joins only nodes whose places differ in nothing but `axes`, so boxes may overlap on both sides. Among such nodes, a
/// box's interval along an axis must depend on the place along that axis alone. One axis gives multicasts, in which a
/// plane travels only as far as someone needs it.
Routing route_along(const Axes& axes, const Torus& torus, const Int3& period, const Distribution& from,
                    const Distribution& to);

}  // namespace farsim
