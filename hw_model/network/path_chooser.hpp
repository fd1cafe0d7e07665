#pragma once

#include <array>
#include <stdexcept>

#include "network/packet.hpp"

namespace farsim {

/// The paths of a message's packets with even and with odd numbers. They differ where half a ring is to go.
struct PathPair {
  Path even;
  Path odd;
};

/// A multicast that goes both ways has a second pair. Otherwise its bits are zero.
using Paths = std::array<PathPair, 2>;

/// Chooses the ways of one node's messages. Packets that have half of a ring to go take the two ways in turn.
class PathChooser {
 public:
  PathChooser(const Torus& torus, NodeId node) : torus_(torus), node_(node), place_(torus.place_of(node)) { reset(); }

  void reset() {
    // Neighbours start opposite ways, so that even one packet a node loads both ways alike.
    next_ties_down_ = 0;
    for (const int axis : kAxes) next_ties_down_ |= static_cast<unsigned>(place_[axis] % 2) << axis;
  }

  Paths choose(const Route& route, std::uint32_t packets) {
    return route.is_multicast() ? along(route, packets) : to(route.destination, packets);
  }

 private:
  Paths to(NodeId destination, std::uint32_t packets) {
    if (destination < 0 || destination >= torus_.nodes() || destination == node_)
      throw std::invalid_argument("a unicast must go to another node of the torus");
    const Int3 target = torus_.place_of(destination);
    Path path;
    unsigned tied = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const int size = torus_.size()[axis];
      const int ahead = target[axis] - place_[axis];
      const int up = ahead + (ahead < 0 ? size : 0);
      path.bits |= Path::leg(axis, 2 * up <= size, std::min(up, size - up)).bits;
      tied |= static_cast<unsigned>(2 * up == size) << axis;
    }
    const Path even = path.reversed(break_ties(tied, packets));
    return {PathPair{even, even.reversed(tied)}};
  }

  Paths along(const Route& route, std::uint32_t packets) {
    const int axis = route.axis;
    const int size = axis >= 0 && axis < 3 ? torus_.size()[axis] : 0;
    if (2 * std::max(route.up, route.down) > size || route.up + route.down >= size)
      throw std::invalid_argument("a multicast may cover half of its ring each way, and no node twice");
    const bool tied = size % 2 == 0 && route.up + route.down == size - 1;
    if (tied && size == 2) return to(torus_.neighbour(node_, axis, 1), packets);

    std::array<int, 2> reach{route.up, route.down};
    if (tied) {
      reach = {size / 2, size / 2 - 1};
      if (break_ties(1U << axis, packets) != 0) std::swap(reach[0], reach[1]);
    }
    Paths paths{};
    std::size_t ways = 0;
    for (const int way : {0, 1}) {
      const auto path = [&](int hops) { return Path{Path::leg(axis, way == 0, hops).bits | Path::kMulticast}; };
      if (reach[way] > 0) paths[ways++] = {path(reach[way]), path(reach[tied ? 1 - way : way])};
    }
    return paths;
  }

  /// Which of the `tied` axes the first of these packets goes down. The others alternate.
  unsigned break_ties(unsigned tied, std::uint32_t packets) {
    const unsigned down = next_ties_down_ & tied;
    if (packets % 2 == 1) next_ties_down_ ^= tied;
    return down;
  }

  Torus torus_;
  NodeId node_;
  Int3 place_;
  unsigned next_ties_down_ = 0;  ///< A bit for each axis.
};

}  // namespace farsim
