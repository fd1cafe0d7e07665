#pragma once

#include <algorithm>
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
  using Taps = std::span<const Packet*, kPorts>;

  explicit Ejector(const MachineConfig& machine);

  void reset() { free_time_ = Time{0}; }

  /// The next of all that it takes by `end`: no packet whose head comes then or later can overtake those. They are
  /// valid until the thread's next call. It is done when it returns none.
  std::span<const Arrival> take(Taps taps, Time end) {
    return next_time(taps) < end ? merge(taps, end) : std::span<const Arrival>();
  }

  /// When to come back, or kNever.
  Time next_time(Taps taps) const {
    const Time first = first_tail(taps);
    return first == kNever ? kNever : std::max(first, free_time_) - kShortestPacket;
  }

 private:
  static Time first_tail(Taps taps) {
    return std::min(std::min(std::min(taps[0]->time, taps[1]->time), std::min(taps[2]->time, taps[3]->time)),
                    std::min(taps[4]->time, taps[5]->time));
  }

  std::span<const Arrival> merge(Taps taps, Time end);

  Time delay_;
  Time packet_interval_;
  Time free_time_{};
};

}  // namespace farsim
