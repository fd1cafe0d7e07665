// The pair unit finds the pairs within the cutoff among a node's atoms, and computes their near forces.
#pragma once

#include "units/unit_kind.hpp"

namespace farsim {

struct PairConfig {
  int pipelines{};
  int match_units{};
  int forces_per_cycle{};
  int depth{};
  bool spreads{};

  bool operator==(const PairConfig&) const = default;
};

/// Its events. A match takes the pipeline, and is a pair if it is within the cutoff.
enum PairEvent : std::uint8_t { kCandidateEvent, kMatchEvent, kPairEvent, kVanDerWaalsEvent };

const UnitKind& pair_unit();

}  // namespace farsim
