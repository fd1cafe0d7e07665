#pragma once

// What the cores do in a step, counted from the bonds.

#include <map>

#include "core/system.hpp"
#include "program/operation.hpp"
#include "program/torus.hpp"

namespace farsim {

struct NodeWork {
  CoreOp bonded;
  CoreOp integration;
  /// A group of constrained atoms that lies in several home boxes is moved by all of them alike. So each sends the
  /// others its own atoms' forces: this many, by receiver.
  std::map<NodeId, int> shared_forces;
};

struct BondedWork {
  std::vector<NodeWork> nodes;
  /// An atom, and another node that has a bonded term with it. Sorted and unique.
  std::vector<std::pair<std::int32_t, NodeId>> imports;
  std::vector<bool> has_van_der_waals;  ///< By atom.
};

/// A system has no masses or types, and its excluded pairs tell the rest:
/// - Each is a bond, unless it is the longest side of a triangle of them.
/// - A bond under 1.15 Å is constrained, and its end with fewer bonds is a hydrogen.
/// - A group with no other bond, such as water, is rigid. It has no terms, and only its centre has van der Waals
/// forces.
/// - Every other bond is a term, as is each path of two or three bonds. An inner atom's home computes it.
BondedWork bonded_work(const System& system, std::span<const NodeId> homes, int nodes);

}  // namespace farsim
