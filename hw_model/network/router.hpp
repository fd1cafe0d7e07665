#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "network/injector.hpp"
#include "network/link.hpp"

namespace farsim {

/// How often a crossbar can move a packet: machine.link.router_speedup times in a largest packet's time on the fastest
/// link.
inline Time crossbar_period(const LinkConfig& link) {
  const Time fastest = std::min({byte_time(link, 0), byte_time(link, 1), byte_time(link, 2)});
  const auto on_link = static_cast<double>((link.largest_packet_bytes() * fastest).count());
  return std::max(Time{1}, Time{std::llround(on_link / link.router_speedup)});
}

/// What a router is wired to. Links are indexed by port, their direction of travel.
struct RouterPorts {
  std::array<Link*, kPorts> in{};
  std::array<Link*, kPorts> out{};
  Injector* injector = nullptr;
};

/// Moves packets from a node's incoming links and its injector to its outgoing links. The model and the
/// RTL both stand behind this.
class Router {
 public:
  virtual ~Router() = default;

  virtual void reset(Time start) = 0;
  /// Starts every packet that can start from `begin` to just before `end`; all input before `end` is there. Returns
  /// when it next has work without new input, or kNever.
  virtual Time advance(Time begin, Time end) = 0;
};

}  // namespace farsim
