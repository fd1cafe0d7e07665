#pragma once

#include <span>
#include <vector>

#include "program/device.hpp"

namespace farsim {

/// All that a node's units can reach. In a timing-only run it has the shapes, and no words.
struct NodeMemory {
  const Program* whole = nullptr;
  const KernelSet* kernels = nullptr;
  const NodeProgram* program = nullptr;
  bool has_data = false;
  std::int64_t buffer_bits = 0;  ///< Of all its boxes.

  std::span<const Atom> atoms;  ///< Atoms and results are ordered mesh by mesh.
  std::vector<AtomResult> results;
  std::vector<Subgrid> buffers;         ///< By BufferId.
  std::vector<std::vector<Wide>> sums;  ///< By convolution kernel, between its first task and its last.
  /// By BufferId: the words in use in each buffer that holds records. Timing-only runs track them too.
  std::vector<std::uint32_t> words_in_use;

  /// Loads a new program, and drops all buffers, even those that last from run to run.
  void load(const Program& all, NodeId node);
  /// Prepares a run: takes its atoms, zeroes each buffer that does not last, and copies in the preloaded words.
  void reset(const RunRequest& request, NodeId node);
  const Box& box_of(BufferId buffer) const { return program->boxes[buffer]; }
  const Traversal& traversal_of(BufferId buffer) const { return whole->buffers[buffer].traversal; }

  std::span<const Atom> atoms_on(int mesh) const { return on_mesh(atoms, mesh, program->atom_cells.size()); }
  /// The cells and the atoms that a task spreads.
  const Box& cells_of(const SpreadOp& spread) const {
    return spread.slab.empty() ? program->atom_cells[spread.mesh] : spread.slab;
  }
  std::span<const Atom> atoms_of(const SpreadOp& spread) const;
  std::span<AtomResult> results_on(int mesh) { return on_mesh(std::span(results), mesh, program->atom_cells.size()); }
};

}  // namespace farsim
