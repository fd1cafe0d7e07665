#pragma once

#include "cosim/block.hpp"

namespace farsim {

/// The whole node, which holds the other blocks. It is slow to build, so it is chosen only by its name.
const Block& node_block();

}  // namespace farsim
