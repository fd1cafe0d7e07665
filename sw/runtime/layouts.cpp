#include "runtime/layouts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

#include "core/errors.hpp"
#include "core/fft_size.hpp"

namespace farsim {
namespace {

using enum Layout;

/// How many parts a patch of lines is cut into along its two sides.
struct Cut {
  int major = 1;
  int minor = 1;
};

/// The cut among at most `nodes` whose largest part is smallest. Ties go to the cut that divides the major side most,
/// and then to the one with the fewest nodes.
Cut best_cut(int major_size, int minor_size, int nodes) {
  Cut best;
  int least = std::numeric_limits<int>::max();
  for (int major = std::min(nodes, major_size); major >= 1; --major) {
    const int minor = ceil_div(minor_size, ceil_div(minor_size, nodes / major));
    const int largest = ceil_div(major_size, major) * ceil_div(minor_size, minor);
    if (largest < least) best = {major, minor};
    least = std::min(least, largest);
  }
  return best;
}

class LineSharer {
 public:
  LineSharer(int axis, const Int3& grid, const Int3& torus) : axis_(axis), grid_(grid), torus_(torus) {}

  /// Every line stays in the ring that holds its blocks.
  Box in_rings(const Int3& place) const {
    return cut_box(with_interval(block(place), axis_, whole(axis_)), axis_ == 2 ? 1 : 2, axis_ == 0 ? 1 : 0,
                   place[axis_], torus_[axis_]);
  }

  /// Puts the lines on the first `width` nodes of each x ring. The x and y lines of a z plane stay on the same few
  /// nodes, so the second round hardly moves along x. With a width of 1, only the first and last rounds move along x.
  Box in_pencils(const Int3& place, int width) const {
    if (place[0] >= width) return {};
    if (axis_ == 2) {
      const Box lines = box_of(share_of(whole(0), place[1], torus_[1]), whole(1), whole(2));
      return cut_box(lines, 1, 0, place[2] * width + place[0], torus_[2] * width);
    }
    const Cut cut = best_cut(block_side(2), block_side(1), width);
    if (place[0] >= cut.major * cut.minor) return {};
    const Interval planes = share_of(interval_of(block(place), 2), place[0] / cut.minor, cut.major);
    const int minor = place[0] % cut.minor;
    if (axis_ == 0) return box_of(whole(0), share_of(interval_of(block(place), 1), minor, cut.minor), planes);
    return box_of(share_of(whole(0), place[1] * cut.minor + minor, torus_[1] * cut.minor), whole(1), planes);
  }

  /// A node transforms whole z planes along x and y with no round between. The nodes in use form a square column.
  Box in_slabs(const Int3& place) const {
    const int wide = std::min(torus_[0], static_cast<int>(std::ceil(std::sqrt(block_side(2)))));
    const int deep = std::min(torus_[1], ceil_div(block_side(2), wide));
    if (place[0] >= wide || place[1] >= deep) return {};
    const int index = place[1] * wide + place[0];
    if (axis_ == 2) return cut_box({{}, grid_}, 1, 0, place[2] * wide * deep + index, torus_[2] * wide * deep);
    return box_of(whole(0), whole(1), share_of(interval_of(block(place), 2), index, wide * deep));
  }

 private:
  Interval whole(int axis) const { return {0, grid_[axis]}; }
  int block_side(int axis) const { return ceil_div(grid_[axis], torus_[axis]); }
  Box block(const Int3& place) const {
    return box_of(share_of(whole(0), place[0], torus_[0]), share_of(whole(1), place[1], torus_[1]),
                  share_of(whole(2), place[2], torus_[2]));
  }

  static Box cut_box(const Box& box, int major, int minor, int index, int nodes) {
    if (box.empty()) return {};
    const Cut cut = best_cut(box.size[major], box.size[minor], nodes);
    if (index >= cut.major * cut.minor) return {};
    return with_interval(with_interval(box, major, share_of(interval_of(box, major), index / cut.minor, cut.major)),
                         minor, share_of(interval_of(box, minor), index % cut.minor, cut.minor));
  }

  int axis_;
  Int3 grid_;
  Int3 torus_;
};

int pencil_width(Layout layout, int ring) {
  if (layout == plane) return 1;
  return ceil_div(ring, layout == half ? 2 : layout == quarter ? 4 : 1);
}

}  // namespace

bool is_convolution_layout(Layout layout) { return layout == streamed || layout == batched; }
Layout convolution_layout(Layout layout) { return is_convolution_layout(layout) ? layout : streamed; }
Layout fft_layout(Layout layout) { return is_convolution_layout(layout) ? pencils : layout; }

std::vector<Layout> automatic_layouts(const Plan& plan, const MachineConfig& machine) {
  // Batching saves only tasks, so it can beat streaming only if starting a task takes time.
  if (!plan.uses_fft()) return machine.task_ns == 0 ? std::vector{streamed} : std::vector{streamed, batched};
  std::vector<Layout> layouts{pencils};
  for (const Layout narrower : {half, quarter, plane}) {
    if (pencil_width(narrower, machine.torus[0]) < pencil_width(layouts.back(), machine.torus[0]))
      layouts.push_back(narrower);
  }
  layouts.push_back(rings);
  return layouts;
}

std::vector<Layout> merged_layouts() { return {slabs, single}; }

void require_layout_of(const Plan& plan, Layout layout) {
  std::vector<Layout> valid;
  for (const Layout other : {streamed, batched, rings, pencils, half, quarter, plane, slabs, single}) {
    if (is_convolution_layout(other) ? plan.uses_convolution() : plan.uses_fft()) valid.push_back(other);
  }
  if (std::count(valid.begin(), valid.end(), layout) > 0) return;
  std::vector<std::string> names;
  for (const Layout other : valid) names.push_back(name_of(other));
  throw InfeasibleError(fmt::format("method.layout {} is not one of {}'s: use auto, {}", name_of(layout),
                                    plan.uses_fft() ? "the FFT" : "the convolution", fmt::join(names, ", ")));
}

void require_radices(const Int3& grid, const std::vector<int>& radices) {
  Int3 nearest;
  for (int axis : kAxes) nearest[axis] = next_fft_size(grid[axis], radices);
  if (nearest == grid) return;
  throw InfeasibleError(fmt::format(
      "method.grid {} needs a radix that is not in machine.fft.radices [{}]; the nearest grid that works is {}",
      to_string(grid), fmt::join(radices, ", "), to_string(nearest)));
}

Distribution fft_lines(Layout layout, int axis, const Int3& grid, const Torus& torus) {
  const LineSharer sharer(axis, grid, torus.size());
  Distribution boxes;
  for_each_point(Box{{}, torus.size()}, [&](const Int3& place) {
    if (layout == single) {
      boxes.push_back(boxes.empty() ? Box{{}, grid} : Box{});
    } else if (layout == slabs) {
      boxes.push_back(sharer.in_slabs(place));
    } else {
      boxes.push_back(layout == rings ? sharer.in_rings(place)
                                      : sharer.in_pencils(place, pencil_width(layout, torus.size()[0])));
    }
  });
  return boxes;
}

}  // namespace farsim
