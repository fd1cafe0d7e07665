#pragma once

#include <array>
#include <deque>
#include <map>

#include "circuit/circuit.hpp"
#include "network/router.hpp"

namespace farsim {

/// rtl/network/torus_router.sv in the place of RouterModel. This class is what surrounds it on a chip: the links'
/// serializers, and the crossing to its clock.
///
/// - Timing: input waits for the next clock edge. The RTL's one cycle is part of the hop latency, as in the model, so
///   the two are equal if all times are whole cycles. The clock stops while nothing can change.
/// - Data: a packet's word holds its path, and the handle by which the endpoints find its payload.
/// - Not measured: why a packet waits here. It keeps the credit wait that it came with.
class RtlRouter final : public Router {
 public:
  /// What the word must hold. Further bits get a pattern, which is checked on the way out.
  static constexpr int kLeastPacketBits = 192;
  /// From an input to the output, which the model counts as part of the hop.
  static constexpr Cycles kLatency = 1;

  RtlRouter(const RouterPorts& ports, Circuit& circuit, Time period, bool has_output_queues);

  void reset(Time start) override;
  Time advance(Time begin, Time end) override;

 private:
  /// The wires of one port.
  struct Wires {
    Port in_valid, in_vc, in_packet;
    Port out_valid, out_ready, out_vc, out_packet;
    Port inject_valid, inject_ready, inject_packet;
    Port tap_valid, tap_packet;
    /// By source, a bit for each virtual channel.
    std::array<Port, 2> in_credits, out_credits;
  };

  Time next_input() const;
  /// Each returns whether anything passed.
  bool drive_inputs(int port, Time edge);
  bool read_outputs(int port, Time edge);
  Time free_slot(int port, int vc, Time edge);
  Time credit_wait_of(const Packet& packet, bool is_last_use);

  RouterPorts ports_;
  Circuit& circuit_;
  Time period_;
  bool has_output_queues_;
  std::array<Wires, kPorts> wires_;
  std::array<Time, kPorts> serialized_{};  ///< The edge at which each link is done with its packet, or kNever.
  /// The RTL lets go of a packet up to a cycle before its tail has left. Its credit must not start before that.
  Time last_tail_{};
  /// Nor before its tail has come. These are the tails of the packets in each buffer.
  std::array<std::array<std::deque<Time>, kVirtualChannels>, kPorts> buffered_tails_;
  /// Of the packets inside that have one, by tag and index. The word has no room for it.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Time> credit_waits_;
  Time next_edge_{};
  int edges_to_settle_ = 0;
};

}  // namespace farsim
