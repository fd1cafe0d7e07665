// The whole node as a block, and what it has besides its units and its router.
#pragma once

#include "units/units.hpp"

namespace farsim {

/// The parameters of rtl/node/torus_node.sv, for a node with these units. A unit's own start with its name, as in
/// `SpreadEngines`; the widths are common to all.
BlockShape node_shape(const Config& config, const std::vector<const UnitKind*>& units);

/// The node's parameters, with a unit's own under their short names too.
BlockShape as_seen_by(const UnitKind& unit, BlockShape node);

/// By name: each unit with its feeder and its copies, "memory", "sequencer", "sender", "receiver" and "router".
std::map<std::string, Inventory> node_parts(const BlockShape& node);
std::vector<std::string> node_part_names();

/// Its shape has every unit.
const BlockKind& node_block_kind();

}  // namespace farsim
