#include "runtime/fft_layouts.hpp"

#include <cmath>
#include <limits>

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

/// Each node's share of the lines along `axis` of a complex grid, as a box of complex words.
Distribution lines_of(Layout layout, TorusAxis narrowed, int axis, const Int3& grid, const Torus& torus) {
  // The sharer narrows along its first axis. Rings narrow along none.
  const auto turned = [&](Int3 triple) {
    if (layout != rings) std::swap(triple[0], triple[static_cast<int>(narrowed)]);
    return triple;
  };
  const LineSharer sharer(axis, grid, turned(torus.size()));
  Distribution boxes;
  for_each_point(Box{{}, torus.size()}, [&](const Int3& place) {
    if (layout == single) {
      boxes.push_back(boxes.empty() ? Box{{}, grid} : Box{});
    } else if (layout == slabs) {
      boxes.push_back(sharer.in_slabs(turned(place)));
    } else {
      boxes.push_back(layout == rings
                          ? sharer.in_rings(place)
                          : sharer.in_pencils(turned(place), pencil_width(layout, turned(torus.size())[0])));
    }
  });
  return boxes;
}

/// A share of the columns, in words. The larger shares come last, where fewer rows have a gain.
Interval columns_at(int place, int ring, int words) {
  const int each = words / 2 / ring;
  const int larger_before = place - (ring - words / 2 % ring);
  return {2 * (place * each + std::max(0, larger_before)), 2 * (each + (larger_before >= 0 ? 1 : 0))};
}

}  // namespace

bool gathers(Layout layout) { return layout == gather5 || layout == gather4 || layout == gather3; }

int pencil_width(Layout layout, int ring) {
  if (layout == plane) return 1;
  return ceil_div(ring, layout == half ? 2 : layout == quarter ? 4 : 1);
}

std::vector<TransformBoxes> transposed_boxes(const FftChain& chain, const Torus& torus, Layout layout,
                                             TorusAxis narrowed) {
  std::vector<TransformBoxes> steps;
  for (int step = 0; step < chain.steps(); ++step) {
    const int axis = chain.axis(step);
    const Box before = chain.live_words(step);
    const Box after = chain.live_words(step + 1);
    // The x and y lines of a plane are shared out by the same sizes, so that they stay near each other.
    const Box lines = axis == 2 ? before : chain.live_words(0);
    const Int3 grid{ceil_div(before.size[0], 2), lines.size[1], lines.size[2]};
    TransformBoxes& boxes = steps.emplace_back();
    for (Box box : lines_of(layout, narrowed, axis, grid, torus)) {
      box = with_interval(box, 0, {2 * box.origin[0], 2 * box.size[0]});
      box.origin[1] += lines.origin[1];
      boxes.input.push_back(box.empty() ? Box{} : with_interval(box, axis, interval_of(before, axis)));
      boxes.output.push_back(box.empty() ? Box{} : with_interval(box, axis, interval_of(after, axis)));
    }
  }
  return steps;
}

std::vector<TransformBoxes> gathered_boxes(const FftChain& chain, const Torus& torus, Layout layout,
                                           const Distribution& source, const Distribution& goal) {
  std::vector<TransformBoxes> steps;
  for (int step = 0; step < chain.steps(); ++step) {
    const int axis = chain.axis(step);
    const int ring = torus.size()[axis];
    const Interval before = interval_of(chain.live_words(step), axis);
    const Interval after = interval_of(chain.live_words(step + 1), axis);
    const bool was_spectrum = chain.awaits_inverse(step, axis);
    const bool is_spectrum = chain.awaits_inverse(step + 1, axis);
    TransformBoxes boxes;
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      const Box& held = step == 0 ? source[node] : steps.back().output[node];
      const int place = torus.place_of(node)[axis];
      const auto rows = [&] { return chain.live_rows(interval_of(held, 0)); };
      Interval kept = interval_of(goal[node], axis);
      if (is_spectrum && axis == 0) kept = layout == gather3 ? after : columns_at(place, ring, after.size);
      if (is_spectrum && axis == 1) kept = layout == gather5 ? share_of(rows(), place, ring) : rows();
      boxes.input.push_back(with_interval(held, axis, was_spectrum && axis == 1 ? rows() : before));
      boxes.output.push_back(with_interval(held, axis, kept));
    }
    steps.push_back(std::move(boxes));
  }
  return steps;
}

Distribution in_whole_points(Distribution boxes, int words) {
  for (Box& box : boxes) {
    if (box.size[0] == 0) continue;
    const int first = box.origin[0] - wrap_index(box.origin[0], 2);
    box = with_interval(box, 0, within_period({first, 2 * ceil_div(box.end(0) - first, 2)}, words));
  }
  return boxes;
}

}  // namespace farsim
