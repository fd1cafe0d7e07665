#pragma once

#include <span>
#include <vector>

#include "program/device.hpp"

namespace farsim {

struct NodeAtoms;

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
  const NodeAtoms* lists = nullptr;     ///< Only in a whole step, as are the records.
  std::vector<Record> positions;        ///< As NodeAtoms::held.
  std::vector<Record> forces;

  void load(const Program& all, NodeId node);
  /// Prepares a run: takes its atoms, zeroes the buffers, and copies in the preloaded words.
  void reset(const RunRequest& request, NodeId node);
  const Box& box_of(BufferId buffer) const { return program->boxes[buffer]; }
  const Traversal& traversal_of(BufferId buffer) const { return whole->buffers[buffer].traversal; }

  /// The words that a message takes in a payload, and their width. A record takes one for each of its fields.
  std::uint32_t payload_words(const Message& message) const;
  int payload_bits(BufferId buffer) const;
  /// Copies a message's words into `payload`, from `start` on.
  void pack(const Message& message, WordArray& payload, std::size_t start) const;
  /// Writes words [first, first + count) of a message that `source` has packed.
  void unpack(const Message& message, NodeId source, const WordArray& payload, std::uint32_t first, std::uint32_t count,
              std::size_t start);

  std::span<const Atom> atoms_on(int mesh) const { return on_mesh(atoms, mesh, program->atom_cells.size()); }
  /// The cells and the atoms that a task spreads.
  Box cells_of(const SpreadOp& spread) const;
  std::span<const Atom> atoms_of(const SpreadOp& spread) const;
  std::span<AtomResult> results_on(int mesh) { return on_mesh(std::span(results), mesh, program->atom_cells.size()); }
};

}  // namespace farsim
