#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "core/box.hpp"

namespace farsim {

/// A node's place in the torus, with x fastest.
using NodeId = std::int32_t;

/// The geometry of the machine: which nodes there are, and how far apart.
class Torus {
 public:
  explicit Torus(const Int3& size) : size_(size) {}

  const Int3& size() const { return size_; }
  int nodes() const { return static_cast<int>(product(size_)); }
  NodeId node_at(const Int3& place) const { return static_cast<NodeId>(flat_index(place, size_)); }
  Int3 place_of(NodeId node) const {
    const int row = node / size_[0];
    return {node % size_[0], row % size_[1], row / size_[1]};
  }
  /// By node, for loops that cannot afford place_of()'s divisions.
  std::vector<Int3> places() const;
  NodeId neighbour(NodeId node, int axis, int steps) const;

  /// Brings a place back that is less than one turn outside the torus.
  Int3 wrapped(const Int3& place) const {
    const auto on = [&](int axis) {
      return place[axis] + (place[axis] < 0 ? size_[axis] : 0) - (place[axis] >= size_[axis] ? size_[axis] : 0);
    };
    return {on(0), on(1), on(2)};
  }

  /// Links between two places on one ring, the shorter way round.
  int ring_distance(int axis, int from, int to) const {
    const int direct = std::abs(from - to);
    return std::min(direct, size_[axis] - direct);
  }
  /// The links along each axis on the way between two nodes.
  Int3 hops_between(NodeId from, NodeId to) const {
    const Int3 a = place_of(from);
    const Int3 b = place_of(to);
    return {ring_distance(0, a[0], b[0]), ring_distance(1, a[1], b[1]), ring_distance(2, a[2], b[2])};
  }
  int distance(NodeId from, NodeId to) const {
    const Int3 hops = hops_between(from, to);
    return hops[0] + hops[1] + hops[2];
  }
  /// For messages: "(1, 0, 7)".
  std::string name_of(NodeId node) const;

 private:
  Int3 size_;
};

/// Where a message goes: to one node, or to the nodes along one of the sender's rings.
struct Route {
  static constexpr std::int8_t kUnicast = -1;

  NodeId destination = 0;       ///< The receiver of a unicast.
  std::int8_t axis = kUnicast;  ///< The axis of a multicast's ring.
  /// A multicast reaches this many nodes up and down its ring: at most half of the ring each way, and no node twice.
  /// If it covers a whole ring of even size, the network may send any packet to the far node by either way.
  std::uint8_t up = 0;
  std::uint8_t down = 0;

  bool is_multicast() const { return axis != kUnicast; }
  bool operator==(const Route&) const = default;
  int receivers() const { return is_multicast() ? up + down : 1; }

  static Route to(NodeId node) { return {node}; }
  static Route along(int axis, int up, int down) {
    return {0, static_cast<std::int8_t>(axis), static_cast<std::uint8_t>(up), static_cast<std::uint8_t>(down)};
  }
};

/// Calls visit(node, hops) for each node that a route from `source` reaches.
template <class Visit>
void for_each_destination(const Torus& torus, NodeId source, const Route& route, Visit visit) {
  if (!route.is_multicast()) return visit(route.destination, torus.distance(source, route.destination));
  const Int3& size = torus.size();
  const int ring = size[route.axis];
  const int stride = route.axis == 0 ? 1 : route.axis == 1 ? size[0] : size[0] * size[1];
  const int own = source / stride % ring;
  for (int steps = -route.down; steps <= route.up; ++steps) {
    const int turns = (own + steps < 0 ? 1 : 0) - (own + steps >= ring ? 1 : 0);
    if (steps != 0) visit(source + (steps + turns * ring) * stride, std::abs(steps));
  }
}

}  // namespace farsim
