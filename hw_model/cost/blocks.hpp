// The blocks of a node that have a price.
#pragma once

#include "units/units.hpp"

namespace farsim {

const BlockKind& receiver_block_kind();
const BlockKind& router_block_kind();

/// The units, the receiver and the router.
std::vector<const BlockKind*> node_blocks();

/// Finds a block of node_blocks(), or the table evaluator, by its name. Throws InputError.
const BlockKind& block_kind_named(std::string_view name);

}  // namespace farsim
