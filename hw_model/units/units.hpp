// The list of units.
#pragma once

#include "units/unit_kind.hpp"

namespace farsim {

const std::vector<const UnitKind*>& unit_kinds();

/// The index in unit_kinds() of the unit that runs the operation. Empty for a task that only sends.
std::optional<std::size_t> unit_for(const Operation& operation);

/// Makes the model of the unit that runs the operation. The operation must need a unit.
std::unique_ptr<Unit> make_model_for(const Operation& operation, const MachineConfig& machine);

/// The units to which the program gives a task.
std::vector<const UnitKind*> units_used_by(const Program& program);

/// The memory that a node's program reserves: buffers, sums, the solver's taps and factors, and that many atoms with
/// their results. The weight tables are inside their units.
std::int64_t node_memory_bits(const Program& program, NodeId node, std::size_t atoms);

}  // namespace farsim
