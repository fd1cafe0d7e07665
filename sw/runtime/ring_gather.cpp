#include "runtime/ring_gather.hpp"

#include <fmt/core.h>

#include "runtime/exchange.hpp"

namespace farsim {

CountedBuffer gather_along(ProgramBuilder& builder, const CountedBuffer& source, int axis,
                           const std::vector<Interval>& needs, bool by_hops) {
  const Torus& torus = builder.torus();
  Buffer buffer = builder.buffer(source.buffer);
  int farthest = 0;
  for (int place = 0; by_hops && place < torus.size()[axis]; ++place) {
    for (int point = needs[place].first; point < needs[place].end(); ++point) {
      const int owner = owner_of(point, buffer.size[axis], torus.size()[axis]);
      farthest = std::max(farthest, torus.ring_distance(axis, place, owner));
    }
  }

  Distribution boxes = builder.boxes(source.buffer);
  for (NodeId node = 0; node < torus.nodes(); ++node)
    boxes[node] = with_interval(boxes[node], axis, needs[torus.place_of(node)[axis]]);
  const Stage round{fmt::format("send {} along {}", buffer.name, kAxisNames[axis])};
  buffer.name += fmt::format(" along {}", kAxisNames[axis]);
  const CountedBuffer gathered = builder.add_counted_buffer(buffer, boxes, farthest + 1);
  Exchange{round, along(only(axis)), gathered}.add(builder, source);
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
