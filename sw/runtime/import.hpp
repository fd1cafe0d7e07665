#pragma once

// From a frame to the lists of a whole step: what each node holds, sends and computes.

#include "config/step_config.hpp"
#include "program/atom_lists.hpp"
#include "runtime/bonded_work.hpp"

namespace farsim {

/// A position travels along x, then y, then z, by a multicast on each ring that it needs. Each of those is a leg.
inline constexpr int kMostLegs = 3;

/// Some atoms of NodeAtoms::sent, and their way.
struct AtomMessage {
  Route route;
  std::uint32_t first = 0;
  int atoms = 0;
};

struct NodeMessages {
  /// By the legs that the atoms have behind them.
  std::array<std::vector<AtomMessage>, kMostLegs> positions;
  /// By the legs that they will have ahead. A force goes back the way that its position came, and is summed on the way.
  std::array<std::vector<AtomMessage>, kMostLegs> forces;
};

struct Imports {
  /// A node's list k of tiles needs the atoms of up to k legs.
  std::shared_ptr<const AtomLists> lists;
  std::vector<NodeMessages> messages;
  std::vector<NodeWork> work;
  std::vector<NodeId> homes;  ///< By atom.
  // Over all nodes.
  std::int64_t imported_atoms = 0;
  std::int64_t stored_images = 0;
  std::int64_t streamed_images = 0;
};

/// `reach` is the cutoff and the margin of both atoms, in the frame's steps.
Imports plan_imports(const System& system, std::shared_ptr<const NearFrame> frame, const Torus& torus, Import import,
                     Word reach);

}  // namespace farsim
