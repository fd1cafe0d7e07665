#pragma once

// What the nodes' state says about a run, once no event is left.

#include <span>

#include "network/network.hpp"
#include "node/node_state.hpp"

namespace farsim {

struct FinishedRun {
  const MachineConfig& machine;
  const Program& program;
  std::span<const NodeState* const> nodes;
  std::span<const NodeCommons> slabs;
  const MessageTable& messages;
  Time start;
};

/// Throws CheckError with the earliest task that never ran, its node and the counter that it waits on.
void require_all_done(const FinishedRun& run);

RunRecord summarize(const FinishedRun& run, const Traffic& traffic);

/// Follows, back from the last task, whatever each task waited for last.
std::vector<PathStep> critical_path(const FinishedRun& run);

}  // namespace farsim
