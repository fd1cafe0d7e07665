#pragma once

#include <algorithm>

#include "core/triple.hpp"

namespace farsim {

/// [machine.link]. The meanings and defaults are in link_keys.cpp.
struct LinkConfig {
  double gbps{};
  double hop_ns{};
  int header_bytes{};
  int payload_bytes{};
  int buffer_bytes{};
  double background_load{};
  Vec3 axis_slowdown;
  double router_speedup = 1;

  int largest_packet_bytes() const { return header_bytes + payload_bytes; }
  /// The packets that a virtual channel's buffer holds. Each takes the room of a largest one.
  int buffer_slots() const { return buffer_bytes / largest_packet_bytes(); }
  /// A crossbar that is faster than the links needs them.
  bool has_output_queues() const { return router_speedup > 1; }
  /// Whole words only. One that is wider than the payload counts as one.
  int words_in_packet(int word_bits) const { return std::max(1, 8 * payload_bytes / word_bits); }
};

}  // namespace farsim
