#include "runtime/routing.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <numeric>
#include <span>
#include <utility>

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

/// Orders one sender's pieces, and keeps the order of equals. A counting sort, since there are few distances.
std::vector<Piece> longest_first(std::span<const Piece> pieces) {
  int most = 0;
  for (const Piece& piece : pieces) most = std::max(most, piece.hops);
  boost::container::small_vector<int, 64> starts(most + 2);
  for (const Piece& piece : pieces) ++starts[most - piece.hops + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Piece> sorted(pieces.size());
  for (const Piece& piece : pieces) sorted[starts[most - piece.hops]++] = piece;
  return sorted;
}

/// What a sender has along one axis that the node at a place of its ring needs.
struct Overlap {
  int place;
  int hops;
  Interval points;
};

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

/// What a sender sends along one axis. Most senders at one place of that axis have the same.
struct AxisShare {
  Interval own;
  std::vector<Interval> needs;  ///< Of the places that it reaches.
  std::vector<Overlap> overlaps;
  std::vector<PlaneRun> runs;

  /// Works it out anew, unless this sender's intervals are the last one's.
  void update(int axis, bool moves, const Torus& torus, int period, Int3 place, const Interval& held,
              const Distribution& to) {
    const int sender = place[axis];
    const Interval places = moves ? Interval{0, torus.size()[axis]} : Interval{sender, 1};
    bool is_same = std::exchange(own, held) == held;
    needs.resize(places.size);
    for (place[axis] = places.first; place[axis] < places.end(); ++place[axis]) {
      const Interval need = interval_of(to[torus.node_at(place)], axis);
      is_same &= std::exchange(needs[place[axis] - places.first], need) == need;
    }
    if (is_same) return;
    overlaps.clear();
    for (int other = places.first; other < places.end(); ++other) {
      const Interval& need = needs[other - places.first];
      const int first = own.first + wrap_index(need.first - own.first, period);
      for (const int start : {first - period, first}) {
        if (const Interval points = common(own, {start, need.size}); points.size > 0)
          overlaps.push_back({other, torus.ring_distance(axis, sender, other), points});
      }
    }
    if (moves) runs = runs_of(overlaps, sender, places.size);
  }
};

using Overlaps = std::array<std::span<const Overlap>, 3>;  ///< By axis.

template <class Visit>
void for_each_product(const Overlaps& overlaps, Visit visit) {
  for (const Overlap& z : overlaps[2]) {
    for (const Overlap& y : overlaps[1]) {
      for (const Overlap& x : overlaps[0])
        visit(Int3{x.place, y.place, z.place}, x.hops + y.hops + z.hops, box_of(x.points, y.points, z.points));
    }
  }
}

void add_multicasts(int axis, NodeId node, std::span<const PlaneRun> runs, Overlaps overlaps,
                    std::vector<Piece>& pieces) {
  for (const PlaneRun& run : runs) {
    const Overlap planes{0, 0, run.planes};
    overlaps[axis] = {&planes, 1};
    for_each_product(overlaps, [&](const Int3&, int, const Box& part) {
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
      if (routing[owner].empty()) routing[owner].reserve(16);
      routing[owner].push_back({part, Route::to(node), torus.distance(node, owner)});
    });
  }
  for (std::vector<Piece>& pieces : routing) pieces = longest_first(pieces);
  return routing;
}

Routing route_to_owners(const Torus& torus, const Int3& period, const Distribution& from, const Distribution& to) {
  const OwnerMap owners(period, to);
  Routing routing(torus.nodes());
  std::vector<Piece> pieces;
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    pieces.clear();
    owners.split(from[node], [&](NodeId owner, const Box& part) {
      pieces.push_back({part, Route::to(owner), torus.distance(node, owner)});
    });
    routing[node] = longest_first(pieces);
  }
  return routing;
}

Routing route_along(const Axes& axes, const Torus& torus, const Int3& period, const Distribution& from,
                    const Distribution& to) {
  std::array<std::vector<AxisShare>, 3> shares;  // By place.
  for (int axis : kAxes) shares[axis].resize(torus.size()[axis]);
  Routing routing(torus.nodes());
  std::vector<Piece> pieces;
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    if (from[node].empty()) continue;
    const Int3 place = torus.place_of(node);
    Overlaps overlaps;
    for (int axis : kAxes) {
      AxisShare& share = shares[axis][place[axis]];
      share.update(axis, axes[axis], torus, period[axis], place, interval_of(from[node], axis), to);
      overlaps[axis] = share.overlaps;
    }
    pieces.clear();
    if (std::ranges::count(axes, true) == 1) {
      const auto axis = static_cast<int>(std::ranges::find(axes, true) - axes.begin());
      add_multicasts(axis, node, shares[axis][place[axis]].runs, overlaps, pieces);
    } else {
      for_each_product(overlaps, [&](const Int3& other, int hops, const Box& part) {
        pieces.push_back({part, Route::to(torus.node_at(other)), hops});
      });
    }
    routing[node] = longest_first(pieces);
  }
  return routing;
}

}  // namespace farsim
