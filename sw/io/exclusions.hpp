#pragma once

#include <vector>

#include "core/system.hpp"

namespace farsim::io {

/// A Drude particle, lone pair or extra point. Among the bonds it stands in its host's place; its own do not count.
struct Site {
  std::int32_t particle;
  std::int32_t host;
};

/// What a file says about which pairs do not interact. Entries may repeat, and stand in any order.
struct Topology {
  std::vector<AtomPair> bonds;
  std::vector<Site> sites{};
  /// Excluded besides, without being bonds.
  std::vector<AtomPair> exclusions{};
};

/// The pairs whose hosts are one atom, or one or two bonds apart, and the listed ones. Sorted and unique.
std::vector<AtomPair> excluded_pairs(const Topology& topology, std::size_t atoms);

/// Whether a mass, in daltons, is too small for an atom. Drude particles have 0.4, and lone pairs 0.
inline bool is_site_mass(double mass) { return mass < 0.9; }

/// The candidates that are bonded to exactly one atom that is no candidate, with that atom as their host.
std::vector<Site> bonded_sites(const std::vector<bool>& is_candidate, const std::vector<AtomPair>& bonds);

}  // namespace farsim::io
