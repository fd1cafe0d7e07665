// What one pair pipeline is made of, as read from rtl/pair.
#pragma once

#include "core/triple.hpp"
#include "units/block_kind.hpp"

namespace farsim {

inline constexpr int kLeastPairDepth = 23;
inline constexpr int kPairShiftBits = 7;

/// The atoms that a pipeline can keep, which are whole rows.
constexpr int pair_slots(int match_units) { return ceil_div(64, match_units) * match_units; }

struct PipelineParts {
  Inventory match_unit;  ///< Each of them, with its share of the coarse positions and of the queue.
  Inventory atoms;       ///< The memories of the stored and the streamed atoms.
  Inventory force;       ///< From two atoms to their force, with the table.
  Inventory sums;
  Inventory control;  ///< All the rest, with the queue of results.
};

PipelineParts pipeline_parts(const BlockShape& shape);

}  // namespace farsim
