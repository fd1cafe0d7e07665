#include "runtime/ring_gather.hpp"

#include <fmt/core.h>

namespace farsim {
namespace {

/// Consecutive planes of one sender that the same places on the ring all need.
struct PlaneRun {
  Interval planes;
  std::vector<int> places;
};

std::vector<PlaneRun> runs_of(const Interval& own, const std::vector<Interval>& needs, int period) {
  std::vector<PlaneRun> runs;
  for (int plane = own.first; plane < own.end(); ++plane) {
    std::vector<int> places;
    for (int place = 0; place < std::ssize(needs); ++place) {
      if (wrap_index(plane - needs[place].first, period) < needs[place].size) places.push_back(place);
    }
    if (runs.empty() || runs.back().places != places) runs.push_back({{plane, 0}, std::move(places)});
    ++runs.back().planes.size;
  }
  return runs;
}

/// Reaches each place by the shorter way. Senders alternate in the direction that they take to the opposite node.
Route route_to(const std::vector<int>& places, int sender, int ring, int axis) {
  int up = 0;
  int down = 0;
  for (const int place : places) {
    const int ahead = wrap_index(place - sender, ring);
    if (2 * ahead < ring || (2 * ahead == ring && sender % 2 == 0)) {
      up = std::max(up, ahead);
    } else {
      down = std::max(down, ring - ahead);
    }
  }
  return Route::along(axis, up, down);
}

struct RingSend {
  Interval planes;
  Route route;
  bool to_self = false;
};

std::vector<RingSend> sends_of(int sender, const std::vector<Interval>& needs, int period, int axis) {
  const auto ring = static_cast<int>(needs.size());
  std::vector<RingSend> sends;
  for (const PlaneRun& run : runs_of(share_of({0, period}, sender, ring), needs, period)) {
    sends.push_back({run.planes, route_to(run.places, sender, ring, axis),
                     std::count(run.places.begin(), run.places.end(), sender) > 0});
  }
  std::stable_sort(sends.begin(), sends.end(), [](const RingSend& a, const RingSend& b) {
    return a.route.up + a.route.down > b.route.up + b.route.down;
  });
  return sends;
}

void add_sends(ProgramBuilder& builder, NodeId node, Message message, const RingSend& send) {
  message.route = send.route;
  if (send.route.up + send.route.down > 0) builder.add_message(node, message);
  message.route = Route::to(node);
  if (send.to_self) builder.add_message(node, message);
}

Message pattern_for(const CountedBuffer& from, const CountedBuffer& to, WriteMode mode) {
  return {{}, {}, from.buffer, to.buffer, to.ready.first, mode, to.ready.count > 1};
}

}  // namespace

CountedBuffer gather_along(ProgramBuilder& builder, const CountedBuffer& source, int axis,
                           const std::vector<Interval>& needs, bool by_hops) {
  const Torus& torus = builder.torus();
  Buffer buffer = builder.buffer(source.buffer);
  std::vector<std::vector<RingSend>> sends;
  int farthest = 0;
  for (int place = 0; place < torus.size()[axis]; ++place) {
    sends.push_back(sends_of(place, needs, buffer.size[axis], axis));
    for (const RingSend& send : sends.back()) farthest = std::max<int>({farthest, send.route.up, send.route.down});
  }

  Distribution boxes;
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    boxes.push_back(with_interval(builder.box(node, source.buffer), axis, needs[torus.place_of(node)[axis]]));
  }
  const std::string label = fmt::format("send {} along {}", buffer.name, kAxisNames[axis]);
  buffer.name += fmt::format(" along {}", kAxisNames[axis]);
  const CountedBuffer gathered = builder.add_counted_buffer(buffer, boxes, by_hops ? farthest + 1 : 1);

  Message message = pattern_for(source, gathered, WriteMode::overwrite);
  builder.add_stage({label}, source.buffer, ForwardOp{}, source.ready, [&](NodeId node, Task&) {
    for (const RingSend& send : sends[torus.place_of(node)[axis]]) {
      message.part = with_interval(builder.box(node, source.buffer), axis, send.planes);
      add_sends(builder, node, message, send);
    }
  });
  return gathered;
}

CountedBuffer sum_along(ProgramBuilder& builder, const CountedBuffer& source, int axis) {
  const Torus& torus = builder.torus();
  const Box word{{}, {1, 1, 1}};
  Buffer buffer = builder.buffer(source.buffer);
  buffer.name = fmt::format("sum of the charge after {}", kAxisNames[axis]);
  const CountedBuffer sum = builder.add_counted_buffer(buffer, Distribution(torus.nodes(), word));
  const std::string label = fmt::format("send the charge's sum along {}", kAxisNames[axis]);

  Message message = pattern_for(source, sum, WriteMode::accumulate);
  message.part = word;
  const int ring = torus.size()[axis];
  builder.add_stage({label}, source.buffer, ForwardOp{}, source.ready, [&](NodeId node, Task&) {
    add_sends(builder, node, message, {{}, Route::along(axis, ring / 2, (ring - 1) / 2), true});
  });
  return sum;
}

}  // namespace farsim
