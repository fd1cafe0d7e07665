#pragma once

#include <map>

#include "cosim/rtl_links.hpp"

namespace farsim {

/// rtl/network/torus_router.sv in the place of RouterModel.
///
/// - Data: a packet's word holds its path, and the handle by which the endpoints find its payload.
/// - Not measured: why a packet waits here. It keeps the credit wait that it came with.
class RtlRouter final : public RtlLinks {
 public:
  /// What the word must hold. Further bits get a pattern, which is checked on the way out.
  static constexpr int kLeastPacketBits = 192;
  /// From an input to the output, which the model counts as part of the hop.
  static constexpr Cycles kLatency = 1;

  RtlRouter(RouterPorts& ports, Circuit& circuit, Time period, const LinkConfig& link);

  void reset(Time start) override;

 private:
  /// The node's wires of one port.
  struct Wires {
    Port inject_valid, inject_ready, inject_packet;
    Port tap_valid, tap_packet;
  };

  void write_word(const Port& word, const Packet& packet, Time tail) override;
  Packet read_word(const Port& word, int port, Time edge) override;
  Time tap_tail(int port, Time /*edge*/) override { return tap_tails_[port]; }
  Time next_from_node() const override;
  bool drive_node(Time edge) override;
  bool read_node(Time edge) override;
  Time credit_wait_of(const Packet& packet, bool is_last_use);

  int slots_;
  std::array<Wires, kPorts> wires_;
  std::array<Time, kPorts> tap_tails_{};
  /// Of the packets inside that have one, by tag and index. The word has no room for it.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Time> credit_waits_;
};

}  // namespace farsim
