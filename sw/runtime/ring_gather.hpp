#pragma once

#include <vector>

#include "runtime/program_builder.hpp"

namespace farsim {

/// One round of multicasts along the rings of an axis. The node at place p of each ring gets the points `needs[p]`
/// along that axis; a plane travels only as far as someone needs it. The source is in blocks along that axis.
/// With `by_hops`, the result has a counter for each distance, so that work can start on what is near.
CountedBuffer gather_along(ProgramBuilder& builder, const CountedBuffer& source, int axis,
                           const std::vector<Interval>& needs, bool by_hops);

/// Gives every node the sum of a one-word buffer over its ring.
CountedBuffer sum_along(ProgramBuilder& builder, const CountedBuffer& source, int axis);

}  // namespace farsim
