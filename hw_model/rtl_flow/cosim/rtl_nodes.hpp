#pragma once

#include <deque>

#include "circuit/rtl_sources.hpp"
#include "cosim/block.hpp"
#include "cosim/whole_nodes.hpp"

namespace farsim {

/// Verilated blocks in the place of their models, in some nodes of a machine. It and the config outlive the machine.
class RtlNodes {
 public:
  /// Builds the blocks if need be. Throws CheckError if the config gives one of them other cycles than it takes, since
  /// the run would then time a machine that the config does not describe.
  RtlNodes(const Config& config, const RtlSources& sources, std::span<const Block* const> blocks);
  /// The same for whole nodes, which are built when a run begins, since their memories must hold its program.
  RtlNodes(const Config& config, const RtlSources& sources);
  RtlNodes(const RtlNodes&) = delete;
  RtlNodes& operator=(const RtlNodes&) = delete;

  void install_in(Machine& machine, std::span<const NodeId> nodes);

  struct Use {
    std::string block;
    Cycles cycles = 0;  ///< Its clock ticks so far, summed over the nodes; none if the run had no work for it.
  };
  std::vector<Use> uses() const;
  /// The whole nodes that raised an overflow flag.
  std::optional<int> overflowed() const { return whole_ ? std::optional(whole_->overflowed()) : std::nullopt; }

 private:
  struct Copies {
    std::string block;
    std::deque<Circuit> circuits;
  };

  std::deque<Copies> copies_;
  RtlParts parts_;
  std::optional<WholeNodes> whole_;
};

/// The blocks that go into a node for these: each once, and for the table evaluator the two units that hold it.
std::vector<const Block*> hosts_of(std::span<const Block* const> blocks);

}  // namespace farsim
