#pragma once

#include <cstdint>
#include <string>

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
  NodeId neighbour(NodeId node, int axis, int steps) const;

  /// Links between two places on one ring, the shorter way round.
  int ring_distance(int axis, int from, int to) const;
  int distance(NodeId from, NodeId to) const;
  /// For messages: "(1, 0, 7)".
  std::string name_of(NodeId node) const;

 private:
  Int3 size_;
};

/// Where a message goes: to one node, or to the nodes along one of the sender's rings.
struct Route {
  static constexpr std::int8_t kUnicast = -1;

  NodeId destination = 0;       ///< Of a unicast.
  std::int8_t axis = kUnicast;  ///< Of a multicast.
  /// A multicast reaches this many nodes up and down its ring: at most half of the ring each way, and no node twice.
  /// If it covers a whole ring of even size, the network may send any packet to the far node by either way.
  std::uint8_t up = 0;
  std::uint8_t down = 0;

  bool is_multicast() const { return axis != kUnicast; }
  static Route to(NodeId node) { return {node}; }
  static Route along(int axis, int up, int down) {
    return {0, static_cast<std::int8_t>(axis), static_cast<std::uint8_t>(up), static_cast<std::uint8_t>(down)};
  }
};

/// Calls visit(node, hops) for each node that a route from `source` reaches.
template <class Visit>
void for_each_destination(const Torus& torus, NodeId source, const Route& route, Visit visit) {
  if (!route.is_multicast()) return visit(route.destination, torus.distance(source, route.destination));
  Int3 place = torus.place_of(source);
  const int own = place[route.axis];
  for (int steps = -route.down; steps <= route.up; ++steps) {
    place[route.axis] = wrap_index(own + steps, torus.size()[route.axis]);
    if (steps != 0) visit(torus.node_at(place), std::abs(steps));
  }
}

}  // namespace farsim
