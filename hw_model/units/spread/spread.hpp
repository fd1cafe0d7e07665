// The spreading unit adds each atom's charge to the grid points of its stencil.
#pragma once

#include "units/stencil/feeder.hpp"

namespace farsim {

struct SpreadUnitConfig : PipelineConfig {};

const UnitKind& spread_unit();
StencilTask stencil_task(const SpreadOp& spread, const NodeMemory& memory);

/// A node's memory, with the cycles that the spreading engines' copies add to each read.
MemoryShape built_memory(const MachineConfig& machine, int word_bits);

}  // namespace farsim
