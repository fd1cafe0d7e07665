// The spreading unit adds each atom's charge to the grid points of its stencil.
#pragma once

#include "units/stencil/stencil.hpp"

namespace farsim {

struct SpreadUnitConfig : PipelineConfig {};

const UnitKind& spread_unit();

}  // namespace farsim
