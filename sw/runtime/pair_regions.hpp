#pragma once

// Which node computes which pair.

#include "config/step_config.hpp"
#include "program/atom_lists.hpp"
#include "program/torus.hpp"

namespace farsim {

/// The space from which a node takes atoms. Home boxes go on through the cell's images, and an `offset` leads from the
/// node's box to the one that holds an atom.
///
/// - Neutral territory: the tower, above and below the node's box, meets the plate, which is half of its layer.
/// - Half shell: the node's box meets half of all that is around it.
class PairRegions {
 public:
  PairRegions(Import import, const Torus& torus, const NearFrame& frame, Word reach);

  Int3 home_of(const Record& atom) const;
  /// Replaces `offsets` with that of the atom in each node that needs it, its home too.
  void find_offsets(const Record& atom, std::vector<Int3>& offsets) const;

  bool is_stored(const Int3& offset) const;
  bool is_streamed(const Int3& offset) const;
  /// Whether the node computes the pairs between two boxes that differ.
  bool meet(const Int3& stored, const Int3& streamed) const;

  /// The part of its home box that an atom is in. Subboxes keep the match units' yield from falling as boxes grow.
  std::int32_t subbox_of(const Record& atom) const;

 private:
  Import import_;
  Int3 rings_;
  Separation period_;
  double reach_;
  Int3 subboxes_;
};

/// The mean number of atoms that a node holds, its own among them, if they are spread evenly.
double held_atoms(Import import, const Vec3& box, double reach, double density);

}  // namespace farsim
