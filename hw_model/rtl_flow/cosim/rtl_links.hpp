#pragma once

#include <array>
#include <deque>
#include <optional>

#include "circuit/circuit.hpp"
#include "cosim/sorted_mail.hpp"
#include "network/router.hpp"

namespace farsim {

/// Joins a circuit that has the link ports of rtl/network/torus_router.sv to the model's links. This class is what
/// surrounds it on a chip: the links' serializers, and the crossing to its clock.
///
/// - Timing: input waits for the next clock edge. The router's one cycle is part of the hop latency, as in the model,
///   so the two are equal if all times are whole cycles. The clock stops while nothing can change.
class RtlLinks : public Router {
 public:
  void reset(Time start) override;
  Time advance(Time begin, Time end) override;

 protected:
  /// The clock runs on for `settling_edges` after anything has passed.
  RtlLinks(RouterPorts& ports, Circuit& circuit, Time period, bool has_output_queues, int settling_edges);

  /// Ticks from that edge on, whether input comes or not.
  void keep_running(Time edge) { next_edge_ = edge, edges_to_settle_ = settling_edges_; }

  /// Puts a packet whose tail comes at `tail` into an input word.
  virtual void write_word(const Port& word, const Packet& packet, Time tail) = 0;
  /// The packet that is offered to a link. Its time is when its tail came.
  virtual Packet read_word(const Port& word, int port, Time edge) = 0;
  /// When the tail comes of a packet that the tap takes at this edge.
  virtual Time tap_tail(int port, Time edge) = 0;

  // The node's side of the router, before and after an edge. These return whether anything passed.
  virtual Time next_from_node() const { return kNever; }
  virtual bool drive_node(Time /*edge*/) { return false; }
  virtual bool read_node(Time edge) = 0;

  RouterPorts& ports_;
  Circuit& circuit_;
  Time period_;

 private:
  /// The wires of one port.
  struct Wires {
    Port in_valid, in_vc, in_packet;
    Port out_valid, out_ready, out_vc, out_packet;
    /// By source, a bit for each virtual channel.
    std::array<Port, 2> in_credits, out_credits;
  };

  Time next_input() const;
  bool drive_inputs(int port, Time edge);
  bool read_outputs(int port, Time edge);
  Time free_slot(int port, int vc, Time edge);

  bool has_output_queues_;
  int settling_edges_;
  std::array<Wires, kPorts> wires_;
  std::optional<SortedMail> on_cables_;
  std::array<Time, kPorts> serialized_{};  ///< The edge at which each link is done with its packet, or kNever.
  /// The RTL lets go of a packet up to a cycle before its tail has left. Its credit must not start before that.
  Time last_tail_{};
  /// Nor before its tail has come. These are the tails of the packets in each buffer.
  std::array<std::array<std::deque<Time>, kVirtualChannels>, kPorts> buffered_tails_;
  Time next_edge_{};
  int edges_to_settle_ = 0;
};

/// One port's part of a vector that has an item for each.
inline Port wire_of(const Circuit& circuit, std::string_view name, int port) {
  const Port all = circuit.port(name);
  return all.item(port, all.bits() / kPorts);
}

}  // namespace farsim
