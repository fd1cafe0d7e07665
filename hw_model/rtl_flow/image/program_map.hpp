#pragma once

#include "memory/banks.hpp"
#include "program/program.hpp"

namespace farsim {

/// A message in the program.
struct MessageRef {
  NodeId source = -1;  ///< Negative if there is none.
  std::uint32_t index = 0;
};

/// What all nodes' images of one program must agree on: where buffers lie, and the ids in packets' headers.
class ProgramMap {
 public:
  /// Throws InfeasibleError, with the key, for a program that the RTL node cannot run.
  ProgramMap(const Program& program, const MachineConfig& machine);

  bool is_total(BufferId buffer) const { return regions_[buffer] == totals; }
  /// By BufferId, and last the end of the node's memory.
  std::vector<std::int64_t> addresses_in(NodeId node) const;

  /// It differs from the ids of all other messages that reach any of the same nodes.
  std::uint32_t id_of(const MessageRef& message) const { return ids_[message.source][message.index]; }
  /// By id.
  const std::vector<MessageRef>& arrivals_at(NodeId node) const { return arrivals_[node]; }

  const Program& program;
  const MachineConfig& machine;
  MemoryShape memory;
  int copy_bits = 13;  ///< A copy holds 2^this words. Most programs share one build of the RTL at this size.

 private:
  enum Region : std::uint8_t { sums, mirror, plain, totals };

  void find_regions();
  void choose_ids();

  std::vector<Region> regions_;
  std::vector<std::vector<std::uint32_t>> ids_;
  std::vector<std::vector<MessageRef>> arrivals_;
};

}  // namespace farsim
