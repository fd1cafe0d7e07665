#pragma once

// What the drivers of the three blocks that hold weight tables share.

#include "circuit/circuit.hpp"
#include "fixed/weight_table.hpp"

namespace farsim {

/// As the host does before a run. The circuit is idle.
void load_table(Circuit& circuit, int lane, const WeightTable& table, int first_point = 0);

}  // namespace farsim
