// The interpolation unit reduces each atom's stencil of the potential to its force and energy.
#pragma once

#include "units/stencil/feeder.hpp"

namespace farsim {

struct InterpolationUnitConfig : PipelineConfig {};

const UnitKind& interpolate_unit();
StencilTask stencil_task(const InterpolateOp& interpolate, const NodeMemory& memory);

}  // namespace farsim
