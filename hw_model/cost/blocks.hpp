// The blocks of a node that have a price.
#pragma once

#include "units/units.hpp"

namespace farsim {

const BlockKind& receiver_block_kind();
const BlockKind& router_block_kind();

/// Finds a block that has RTL by its name. Throws InputError.
const BlockKind& block_kind_named(std::string_view name);

}  // namespace farsim
