#pragma once

#include <algorithm>

#include "config/link_config.hpp"
#include "program/time.hpp"
#include "program/torus.hpp"

namespace farsim {

/// The least time of a packet on a link. It keeps arrivals in a router's future even if endpoints have no latency.
inline constexpr Time kShortestPacket{2};

/// The time of one byte on a link along `axis`, to the nearest femtosecond, and never zero.
inline Time byte_time(const LinkConfig& link, int axis) {
  return std::max(kShortestPacket, from_ns(8 * link.axis_slowdown[axis] / link.gbps));
}
inline Time hop_time(const LinkConfig& link, int axis) {
  return std::max(Time{1}, from_ns(link.hop_ns * link.axis_slowdown[axis]));
}

/// The latency of all hops on the way between two nodes.
class FlightTimes {
 public:
  FlightTimes(const LinkConfig& link, const Torus& torus)
      : torus_(torus), hop_(hop_time(link, 0), hop_time(link, 1), hop_time(link, 2)) {}

  Time between(NodeId from, NodeId to) const {
    const Int3 hops = torus_.hops_between(from, to);
    return hops[0] * hop_[0] + hops[1] * hop_[1] + hops[2] * hop_[2];
  }

 private:
  Torus torus_;
  Triple<Time> hop_;
};

}  // namespace farsim
