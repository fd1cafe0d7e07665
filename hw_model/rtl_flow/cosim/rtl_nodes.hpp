#pragma once

#include <deque>

#include "circuit/rtl_sources.hpp"
#include "cosim/block.hpp"

namespace farsim {

class Machine;

/// Verilated blocks in the place of their models, in some nodes of a machine. It and the config outlive the machine.
class RtlNodes {
 public:
  /// Builds the blocks if need be. Throws CheckError if the config gives one of them other cycles than it takes, since
  /// the run would then time a machine that the config does not describe.
  RtlNodes(const Config& config, const RtlSources& sources, std::span<const Block* const> blocks);
  RtlNodes(const RtlNodes&) = delete;
  RtlNodes& operator=(const RtlNodes&) = delete;

  void install_in(Machine& machine, std::span<const NodeId> nodes) const;

  struct Use {
    std::string block;
    Cycles cycles = 0;  ///< Its clock ticks so far, summed over the nodes; none if the run had no work for it.
  };
  std::vector<Use> uses() const;

 private:
  struct Copies {
    const Block* block;
    std::deque<Circuit> circuits;
  };

  std::deque<Copies> copies_;
  RtlParts parts_;
};

/// The blocks that go into a node for these: each once, and for the table evaluator the two units that hold it.
std::vector<const Block*> hosts_of(std::span<const Block* const> blocks);

}  // namespace farsim
