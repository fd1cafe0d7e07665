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
  int injection_turn = 0;

  int largest_packet_bytes() const { return header_bytes + payload_bytes; }
  /// The packets that a virtual channel's buffer holds. Every packet takes a slot of the largest packet's size.
  int buffer_slots() const { return buffer_bytes / largest_packet_bytes(); }
  /// A crossbar that is faster than the links needs them.
  bool has_output_queues() const { return router_speedup > 1; }
  /// The whole words that fit in a payload, or 1 if a word is wider than the payload.
  int words_in_packet(int word_bits) const { return std::max(1, 8 * payload_bytes / word_bits); }
};

}  // namespace farsim
