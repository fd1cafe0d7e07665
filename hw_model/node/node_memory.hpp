#pragma once

#include <span>
#include <vector>

#include "program/device.hpp"

namespace farsim {

/// All that a node's units can reach. In a timing-only run it has the shapes, and no words.
struct NodeMemory {
  const KernelSet* kernels = nullptr;
  const NodeProgram* program = nullptr;
  bool has_data = false;

  std::span<const Atom> atoms;
  std::vector<AtomResult> results;
  std::vector<Subgrid> buffers;         ///< By BufferId.
  std::vector<std::vector<Wide>> sums;  ///< By convolution kernel, between its first task and its last.

  /// To the start of a run: the atoms, and zeros or the preloaded words.
  void reset(const Program& whole, const RunRequest& request, NodeId node);
  const Box& box_of(BufferId buffer) const { return program->boxes[buffer]; }
};

}  // namespace farsim
