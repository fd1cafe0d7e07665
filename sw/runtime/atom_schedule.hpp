// The stages around the solver: spreading with its halo sum, and interpolation with its halo copy. A halo travels only
// along the axes on which the solver's boxes do not hold the covers already.
#pragma once

#include "runtime/schedule_builder.hpp"

namespace farsim {

/// The points that the stencils of each node's atoms may touch.
Distribution covers_of(const Plan& plan, int mesh, const Distribution& cells);

/// `cells` are those where each node's atoms may be anchored.
void add_spreading(ScheduleBuilder& schedule, const LayoutConfig& layout, const SpreadStage& stage,
                   const Distribution& cells);
void add_interpolation(ScheduleBuilder& schedule, const LayoutConfig& layout, const InterpolationStage& stage,
                       const Distribution& cells);

}  // namespace farsim
