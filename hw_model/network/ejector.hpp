#pragma once

#include <array>

#include "network/link.hpp"

namespace farsim {

/// The receiving half of an endpoint, fed by the taps of the node's incoming links.
///
/// - Timing: it takes packets in the order in which their tails come, at most one each `packet_ns`. Each is in memory
///   one endpoint delay later.
/// - Back-pressure: none. Its queue has no bound, which stands for the memory that the program reserved.
class Ejector {
 public:
  explicit Ejector(const MachineConfig& machine);

  void connect(const std::array<Link*, kPorts>& incoming) {
    for (int port = 0; port < kPorts; ++port) taps_[port] = &incoming[port]->tapped();
  }
  void attach(PacketSink& sink) { sink_ = &sink; }
  void reset() { free_time_ = Time{0}; }

  /// Gives the sink all that no packet can overtake whose head comes at `end` or later. Returns when to come back, or
  /// kNever.
  Time deliver(Time end);

 private:
  void hand_over(std::span<const Arrival> arrivals);

  std::array<TimedQueue<Arrival>*, kPorts> taps_{};
  PacketSink* sink_ = nullptr;
  Time delay_;
  Time packet_interval_;
  Time free_time_{};
};

}  // namespace farsim
