#include "runtime/routing.hpp"

#include <algorithm>

namespace farsim {
namespace {

/// Calls visit(part) for the up to eight parts into which the grid's edges cut a box, each moved inside the grid.
template <class Visit>
void for_each_unwrapped(const Box& box, const Int3& period, Visit visit) {
  if (box.empty()) return;
  std::array<std::array<Interval, 2>, 3> halves;
  Int3 counts;
  for (int axis : kAxes) {
    const int first = wrap_index(box.origin[axis], period[axis]);
    const int before_end = std::min(box.size[axis], period[axis] - first);
    halves[axis] = {Interval{first, before_end}, Interval{0, box.size[axis] - before_end}};
    counts[axis] = before_end < box.size[axis] ? 2 : 1;
  }
  for_each_point(Box{{}, counts},
                 [&](const Int3& half) { visit(box_of(halves[0][half[0]], halves[1][half[1]], halves[2][half[2]])); });
}

Interval common(const Interval& a, const Interval& b) {
  const int first = std::max(a.first, b.first);
  return {first, std::max(0, std::min(a.end(), b.end()) - first)};
}

/// Finds the owners of a box without looking at every node: the owners' faces cut the grid into tiles.
class OwnerMap {
 public:
  OwnerMap(const Int3& period, const Distribution& boxes) : period_(period) {
    for (NodeId node = 0; node < std::ssize(boxes); ++node)
      for_each_unwrapped(boxes[node], period, [&](const Box& part) { holdings_.push_back({node, part}); });
    for (int axis : kAxes) {
      std::vector<int>& tile_at = tile_at_[axis];
      tile_at.resize(period[axis] + 1);
      for (const Holding& holding : holdings_) tile_at[holding.box.origin[axis]] = tile_at[holding.box.end(axis)] = 1;
      tile_at[0] = 0;
      for (int point = 1; point < period[axis]; ++point) tile_at[point] += tile_at[point - 1];
      tiles_[axis] = tile_at[period[axis] - 1] + 1;
    }
    holding_of_.resize(product(tiles_));
    for (const Holding& holding : holdings_)
      for_each_point(tiles_of(holding.box),
                     [&](const Int3& tile) { holding_of_[flat_index(tile, tiles_)] = &holding; });
  }

  /// Calls visit(owner, part) for parts that together make up the box, as far as it has owners.
  template <class Visit>
  void split(const Box& box, Visit visit) const {
    for_each_unwrapped(box, period_, [&](const Box& whole) {
      for_each_point(tiles_of(whole), [&](const Int3& tile) {
        const Holding* holding = holding_of_[flat_index(tile, tiles_)];
        if (holding == nullptr) return;
        Box part;
        for (int axis : kAxes)
          part = with_interval(part, axis, common(interval_of(whole, axis), interval_of(holding->box, axis)));
        if (tiles_of(part).origin == tile) visit(holding->node, part);  // Once, however many tiles the owner has.
      });
    });
  }

 private:
  struct Holding {
    NodeId node;
    Box box;
  };

  Box tiles_of(const Box& points) const {
    Box tiles;
    for (int axis : kAxes) {
      tiles.origin[axis] = tile_at_[axis][points.origin[axis]];
      tiles.size[axis] = tile_at_[axis][points.end(axis) - 1] - tiles.origin[axis] + 1;
    }
    return tiles;
  }

  Int3 period_;
  std::vector<Holding> holdings_;
  Triple<std::vector<int>> tile_at_;
  Int3 tiles_;
  std::vector<const Holding*> holding_of_;  ///< By tile.
};

Routing longest_first(Routing routing) {
  for (std::vector<Piece>& own : routing) std::ranges::stable_sort(own, std::greater{}, &Piece::hops);
  return routing;
}

/// What a sender has along one axis that the node at a place of its ring needs.
struct Overlap {
  int place;
  Interval points;
};

using Overlaps = std::array<std::vector<Overlap>, 3>;  ///< By axis.

std::vector<Overlap> overlaps_along(int axis, const Interval& places, const Torus& torus, int period, Int3 place,
                                    const Interval& own, const Distribution& to) {
  std::vector<Overlap> overlaps;
  for (place[axis] = places.first; place[axis] < places.end(); ++place[axis]) {
    const Interval need = interval_of(to[torus.node_at(place)], axis);
    const int first = own.first + wrap_index(need.first - own.first, period);
    for (const int start : {first - period, first}) {
      if (const Interval points = common(own, {start, need.size}); points.size > 0)
        overlaps.push_back({place[axis], points});
    }
  }
  return overlaps;
}

/// Consecutive planes that the same places on a ring all need.
struct PlaneRun {
  Interval planes;
  int up = 0;
  int down = 0;
  bool to_self = false;
};

/// Reaches each place by the shorter way. Senders alternate in the direction that they take to the opposite node.
std::vector<PlaneRun> runs_of(const std::vector<Overlap>& overlaps, int sender, int ring) {
  std::vector<int> cuts;
  for (const Overlap& overlap : overlaps) cuts.insert(cuts.end(), {overlap.points.first, overlap.points.end()});
  std::ranges::sort(cuts);
  std::vector<PlaneRun> runs;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i - 1] == cuts[i]) continue;
    PlaneRun& run = runs.emplace_back(PlaneRun{{cuts[i - 1], cuts[i] - cuts[i - 1]}});
    for (const Overlap& overlap : overlaps) {
      if (common(overlap.points, run.planes).size == 0) continue;
      const int ahead = wrap_index(overlap.place - sender, ring);
      run.to_self = run.to_self || ahead == 0;
      if (2 * ahead < ring || (2 * ahead == ring && sender % 2 == 0)) {
        run.up = std::max(run.up, ahead);
      } else {
        run.down = std::max(run.down, ring - ahead);
      }
    }
  }
  return runs;
}

template <class Visit>
void for_each_product(const Overlaps& overlaps, Visit visit) {
  for (const Overlap& z : overlaps[2]) {
    for (const Overlap& y : overlaps[1]) {
      for (const Overlap& x : overlaps[0]) visit(Int3{x.place, y.place, z.place}, box_of(x.points, y.points, z.points));
    }
  }
}

void add_multicasts(int axis, const Torus& torus, NodeId node, Overlaps overlaps, std::vector<Piece>& pieces) {
  for (const PlaneRun& run : runs_of(overlaps[axis], torus.place_of(node)[axis], torus.size()[axis])) {
    overlaps[axis] = {{0, run.planes}};
    for_each_product(overlaps, [&](const Int3&, const Box& part) {
      if (run.up + run.down > 0) pieces.push_back({part, Route::along(axis, run.up, run.down), run.up + run.down});
      if (run.to_self) pieces.push_back({part, Route::to(node)});
    });
  }
}

}  // namespace

Routing route_from_owners(const Torus& torus, const Int3& period, const Distribution& from, const Distribution& to) {
  const OwnerMap owners(period, from);
  Routing routing(torus.nodes());
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    owners.split(to[node], [&](NodeId owner, const Box& part) {
      routing[owner].push_back({part, Route::to(node), torus.distance(node, owner)});
    });
  }
  return longest_first(std::move(routing));
}

Routing route_to_owners(const Torus& torus, const Int3& period, const Distribution& from, const Distribution& to) {
  const OwnerMap owners(period, to);
  Routing routing(torus.nodes());
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    owners.split(from[node], [&](NodeId owner, const Box& part) {
      routing[node].push_back({part, Route::to(owner), torus.distance(node, owner)});
    });
  }
  return longest_first(std::move(routing));
}

Routing route_along(const Axes& axes, const Torus& torus, const Int3& period, const Distribution& from,
                    const Distribution& to) {
  Routing routing(torus.nodes());
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    if (from[node].empty()) continue;
    const Int3 place = torus.place_of(node);
    Overlaps overlaps;
    for (int axis : kAxes) {
      const Interval places = axes[axis] ? Interval{0, torus.size()[axis]} : Interval{place[axis], 1};
      overlaps[axis] = overlaps_along(axis, places, torus, period[axis], place, interval_of(from[node], axis), to);
    }
    if (std::ranges::count(axes, true) == 1) {
      add_multicasts(static_cast<int>(std::ranges::find(axes, true) - axes.begin()), torus, node, overlaps,
                     routing[node]);
      continue;
    }
    for_each_product(overlaps, [&](const Int3& other, const Box& part) {
      const NodeId receiver = torus.node_at(other);
      routing[node].push_back({part, Route::to(receiver), torus.distance(node, receiver)});
    });
  }
  return longest_first(std::move(routing));
}

}  // namespace farsim
