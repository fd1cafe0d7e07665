#pragma once

#include <deque>

#include "cosim/host_port.hpp"
#include "cosim/rtl_links.hpp"
#include "node/node_state.hpp"

namespace farsim {

/// rtl/node/torus_node.sv in the place of a node's model and its router.
///
/// - Data: the host port loads the node and reads it back. Between those, only the links carry anything. They turn the
///   bits of a packet into the simulation's record of it, and back.
/// - The rest only watches: it fills in the NodeState from the trace outputs, so that the run has its critical path.
/// - Timing: the run starts when the host's start has been counted. The clock stops while nothing can change.
class RtlNode final : public RtlLinks {
 public:
  RtlNode(RouterPorts& ports, Circuit& circuit, const ProgramMap& map, NodeImage image, NodeState& state);

  /// Loads the node, and starts it.
  void reset(Time start) override;
  /// Reads the node back. Throws CheckError if it has not finished, or has met a fault. Returns whether it has raised
  /// an overflow flag.
  bool finish();

 private:
  void write_word(const Port& word, const Packet& packet, Time tail) override;
  Packet read_word(const Port& word, int port, Time edge) override;
  bool read_node(Time edge) override;
  Time tap_tail(int port, Time edge) override;

  void note_filled(std::size_t counter, Time now);
  void note_ready(std::size_t job, Time now);
  void note_finish(std::int32_t task, Time now);
  /// Calls visit(slice of the payload, index in the message's payload) for each of a packet's words.
  template <class Visit>
  void for_each_word(const Port& word, const Packet& packet, Visit visit);

  const ProgramMap& map_;
  NodeImage image_;
  NodeState& state_;
  MessageTable& messages_;
  HostPort host_;
  Port filled_, counter_, ready_, job_, starts_, busy_;
  std::array<std::deque<std::int32_t>, kRunners> queued_;  ///< The tasks that are ready, and have not started.
  Cycles patience_ = 0;                                    ///< The longest that it may be busy with nothing to show.
  Cycles last_news_ = 0;
};

}  // namespace farsim
