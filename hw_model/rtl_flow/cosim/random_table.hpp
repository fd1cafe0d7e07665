#pragma once

#include "cosim/testbench.hpp"
#include "fixed/weight_table.hpp"

namespace farsim {

/// Most have values in range. In the others, sums wrap and weights saturate.
WeightTable random_table(Testbench& bench, int support);

}  // namespace farsim
