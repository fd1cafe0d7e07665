#pragma once

// What a run did, as counts. Prices turn them into energy.

#include <array>
#include <cstdint>

namespace farsim {

/// How often each kind of event happened in a unit, in the order of its UnitKind::events().
using EventCounts = std::array<std::int64_t, 8>;

/// What passed between the nodes' memories and their packets. A copy to the node itself counts too.
struct EndpointCounts {
  std::int64_t packets_sent = 0;
  std::int64_t packets_received = 0;
  std::int64_t bits_sent = 0;
  std::int64_t bits_received = 0;
  std::int64_t bits_summed = 0;  ///< Those received that were added to a word, which takes a read too.

  void operator+=(const EndpointCounts& other) {
    packets_sent += other.packets_sent;
    packets_received += other.packets_received;
    bits_sent += other.bits_sent;
    bits_received += other.bits_received;
    bits_summed += other.bits_summed;
  }
};

}  // namespace farsim
