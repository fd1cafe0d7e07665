#pragma once

#include <array>

#include <span>

#include "network/network.hpp"
#include "network/packet.hpp"

namespace farsim {

/// The receiving half of an endpoint, fed by the taps of the node's incoming links.
///
/// - Timing: it takes packets in the order in which their tails come, at most one each `packet_ns`. Each is in memory
///   one endpoint delay later.
/// - Back-pressure: none. Its queue has no bound, which stands for the memory that the program reserved.
class Ejector {
 public:
  explicit Ejector(const MachineConfig& machine);

  void reset() { free_time_ = Time{0}; }

  /// Gives the sink all that it takes by `end`: no packet whose head comes then or later can overtake those. Returns
  /// when to come back, or kNever.
  Time deliver(std::span<const Packet*, kPorts> taps, Time end, PacketSink* sink);

 private:
  Time delay_;
  Time packet_interval_;
  Time free_time_{};
};

}  // namespace farsim
