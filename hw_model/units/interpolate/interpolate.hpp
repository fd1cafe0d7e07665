// The interpolation unit reduces each atom's stencil of the potential to its force and energy.
#pragma once

#include "units/stencil/stencil.hpp"

namespace farsim {

struct InterpolationUnitConfig : PipelineConfig {};

const UnitKind& interpolate_unit();

}  // namespace farsim
