#pragma once

#include <vector>

#include "runtime/program_builder.hpp"

namespace farsim {

/// The extent along an axis of the boxes at one place on that axis's rings. It must depend on nothing but that place.
Interval interval_at(const Distribution& boxes, const Torus& torus, int axis, int place);

/// The most hops from a place on a ring to a node whose box meets `points`.
int hops_to(const Interval& points, int place, const Distribution& boxes, const Torus& torus, int axis, int period);

/// An array that the nodes hold in one buffer, or in several that cut each node's box into slices.
struct HeldArray {
  Buffer buffer;
  Distribution boxes;
  std::vector<CountedBuffer> slices;
  /// Accumulate, if the nodes of a ring hold summands in boxes that overlap.
  WriteMode mode = WriteMode::overwrite;
};

HeldArray held_in(const ProgramBuilder& builder, const CountedBuffer& whole, WriteMode mode = WriteMode::overwrite);

/// One round of multicasts along the rings of an axis. The node at place p of each ring gets the points `needs[p]`
/// along that axis; a plane travels only as far as someone needs it. Each slice leaves when it is complete, and none
/// may be cut along that axis. With `by_hops`, the result has a counter for each distance, so that work can start on
/// what is near.
CountedBuffer gather_along(ProgramBuilder& builder, const HeldArray& source, int axis,
                           const std::vector<Interval>& needs, bool by_hops);

/// Gives every node the sum of a one-word buffer over its ring.
CountedBuffer sum_along(ProgramBuilder& builder, const CountedBuffer& source, int axis);

}  // namespace farsim
