#include "runtime/ring_gather.hpp"

#include <fmt/core.h>

#include "runtime/exchange.hpp"

namespace farsim {

Interval interval_at(const Distribution& boxes, const Torus& torus, int axis, int place) {
  Int3 at;
  at[axis] = place;
  return interval_of(boxes[torus.node_at(at)], axis);
}

int hops_to(const Interval& points, int place, const Distribution& boxes, const Torus& torus, int axis, int period) {
  int farthest = 0;
  for (int sender = 0; sender < torus.size()[axis]; ++sender) {
    const Interval own = interval_at(boxes, torus, axis, sender);
    const bool meets = points.size > 0 && own.size > 0 &&
                       (wrap_index(points.first - own.first, period) < own.size ||
                        wrap_index(own.first - points.first, period) < points.size);
    if (meets) farthest = std::max(farthest, torus.ring_distance(axis, place, sender));
  }
  return farthest;
}

HeldArray held_in(const ProgramBuilder& builder, const CountedBuffer& whole, WriteMode mode) {
  return {builder.buffer(whole.buffer), builder.boxes(whole.buffer), {whole}, mode};
}

CountedBuffer gather_along(ProgramBuilder& builder, const HeldArray& source, int axis,
                           const std::vector<Interval>& needs, bool by_hops) {
  const Torus& torus = builder.torus();
  Buffer buffer = source.buffer;
  int farthest = 0;
  for (int place = 0; by_hops && place < torus.size()[axis]; ++place)
    farthest = std::max(farthest, hops_to(needs[place], place, source.boxes, torus, axis, buffer.size[axis]));

  Distribution boxes = source.boxes;
  for (NodeId node = 0; node < torus.nodes(); ++node)
    boxes[node] = with_interval(boxes[node], axis, needs[torus.place_of(node)[axis]]);
  buffer.name += fmt::format(" along {}", kAxisNames[axis]);
  const CountedBuffer gathered = builder.add_counted_buffer(buffer, boxes, farthest + 1);
  for (const CountedBuffer& slice : source.slices) {
    const Stage round{fmt::format("send {} along {}", builder.buffer(slice.buffer).name, kAxisNames[axis])};
    Exchange{round, along(only(axis)), gathered, source.mode}.add(builder, slice);
  }
  return gathered;
}

CountedBuffer sum_along(ProgramBuilder& builder, const CountedBuffer& source, int axis) {
  Buffer buffer = builder.buffer(source.buffer);
  buffer.name = fmt::format("sum of the charge after {}", kAxisNames[axis]);
  const CountedBuffer sum = builder.add_counted_buffer(buffer, builder.boxes(source.buffer));
  const Stage round{fmt::format("send the charge's sum along {}", kAxisNames[axis])};
  Exchange{round, along(only(axis)), sum, WriteMode::accumulate}.add(builder, source);
  return sum;
}

}  // namespace farsim
