// Quick refusals from estimated sizes. A node's exact memory is known only once the program is compiled.
#pragma once

#include "config/config.hpp"
#include "core/cell.hpp"

namespace farsim {

/// About what a run takes of this computer's memory, for a resolved config with a grid.
std::int64_t host_bytes(const Config& config, std::int64_t atoms);

/// Throws InfeasibleError if an average node cannot hold its atoms and, if the grid is known, its share of the grid.
void require_room_in_nodes(const Config& config, std::int64_t atoms);

/// The same for any method that the tuner may try, by the grid or the spacing that the user fixed.
void require_room_for_search(Config config, std::int64_t atoms, const Cell& cell);

/// Checks the nodes' memory and this computer's for a run of the config's method, before the system is built.
void require_room_for_run(const Config& config, std::int64_t atoms, const Cell& cell);

}  // namespace farsim
