#pragma once

// Which node owns which grid points. A grid and one twice as fine agree on the owner of the points that they share.

#include <vector>

#include "program/torus.hpp"

namespace farsim {

struct Interval {
  int first = 0;
  int size = 0;

  int end() const { return first + size; }
  bool operator==(const Interval&) const = default;
};

/// Part number `index` of an interval cut into `shares` parts, which differ in size by one at most, and may be empty.
constexpr Interval share_of(const Interval& whole, int index, int shares) {
  const int first = ceil_div(index * whole.size, shares);
  return {whole.first + first, ceil_div((index + 1) * whole.size, shares) - first};
}

/// The share of a periodic line that holds a point.
constexpr int owner_of(int point, int points, int shares) { return wrap_index(point, points) * shares / points; }

/// Returns the whole period if the interval is at least that long, and otherwise the interval.
constexpr Interval within_period(const Interval& interval, int period) {
  return interval.size >= period ? Interval{0, period} : interval;
}

/// Whether an interval of a periodic line holds all of another.
constexpr bool holds(const Interval& outer, const Interval& inner, int period) {
  return inner.size == 0 || outer.size == period ||
         wrap_index(inner.first - outer.first, period) + inner.size <= outer.size;
}

constexpr Interval interval_of(const Box& box, int axis) { return {box.origin[axis], box.size[axis]}; }

constexpr Box box_of(const Interval& x, const Interval& y, const Interval& z) {
  return {{x.first, y.first, z.first}, {x.size, y.size, z.size}};
}

constexpr Box with_interval(Box box, int axis, const Interval& interval) {
  box.origin[axis] = interval.first;
  box.size[axis] = interval.size;
  return box;
}

/// A box for each node.
using Distribution = std::vector<Box>;

/// Each node's box, with its interval along one axis taken from another distribution.
inline Distribution with_intervals(Distribution boxes, int axis, const Distribution& other) {
  for (std::size_t node = 0; node < boxes.size(); ++node)
    boxes[node] = with_interval(boxes[node], axis, interval_of(other[node], axis));
  return boxes;
}

/// Each node's block of a grid.
inline Distribution blocks_of(const Int3& grid, const Torus& torus) {
  Distribution blocks;
  for_each_point(Box{{}, torus.size()}, [&](const Int3& place) {
    Box& block = blocks.emplace_back();
    for (int axis : kAxes)
      block = with_interval(block, axis, share_of({0, grid[axis]}, place[axis], torus.size()[axis]));
  });
  return blocks;
}

}  // namespace farsim
