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

  std::span<const Atom> atoms;  ///< Mesh by mesh, as are the results.
  std::vector<AtomResult> results;
  std::vector<Subgrid> buffers;         ///< By BufferId.
  std::vector<std::vector<Wide>> sums;  ///< By convolution kernel, between its first task and its last.
  std::vector<std::uint32_t>
      words_in_use;  ///< By BufferId, for those that hold records. Timing-only runs have these too.

  /// Forgets what lasts, too.
  void load(const Program& whole, NodeId node);
  /// To the start of a run: the atoms, and zeros or the preloaded words in each buffer that does not last.
  void reset(const Program& whole, const RunRequest& request, NodeId node);
  const Box& box_of(BufferId buffer) const { return program->boxes[buffer]; }

  std::span<const Atom> atoms_on(int mesh) const { return on_mesh(atoms, mesh, program->atom_cells.size()); }
  std::span<AtomResult> results_on(int mesh) { return on_mesh(std::span(results), mesh, program->atom_cells.size()); }
};

}  // namespace farsim
