// Refusals from sizes alone, which take no time. Only a compiled program tells all that a node needs.
#pragma once

#include "config/config.hpp"
#include "core/cell.hpp"

namespace farsim {

/// About what a run takes of this computer's memory, for a resolved config with a grid.
std::int64_t host_bytes(const Config& config, std::int64_t atoms);

/// Throws InfeasibleError if the mean node cannot hold its atoms, and its share of the grid if that is known.
void require_room_in_nodes(const Config& config, std::int64_t atoms);

/// Both, for the config's own method, before the system is made.
void require_room_for_run(const Config& config, std::int64_t atoms, const Cell& cell);

}  // namespace farsim
