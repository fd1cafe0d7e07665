#include "fixed/transform.hpp"

#include <catch2/catch.hpp>

namespace farsim {
namespace {

constexpr int kBits = 32;
const Int3 kWords{8, 4, 4};

/// Multiplies point k of each line by k + 1.
TransformKernel ramp_along(int axis) {
  TransformKernel kernel;
  kernel.axis = axis;
  kernel.length = 4;
  kernel.pass_lists = {{GainPass{{1, 2, 3, 4}, 0}}};
  return kernel;
}

Word number_at(const Int3& point) { return 1 + static_cast<Word>(flat_index(point, kWords)); }

Int3 wrapped(Int3 point) {
  for (int axis : kAxes) point[axis] = wrap_index(point[axis], kWords[axis]);
  return point;
}

Subgrid numbered(const Box& box) {
  Subgrid grid(kWords, box, kBits);
  for_each_point(box, [&](const Int3& point) {
    grid.words().write(flat_index(point - box.origin, box.size), number_at(wrapped(point)));
  });
  return grid;
}

TEST_CASE("a transform fills its output's box, which may wrap, and reads zeros outside its input's") {
  const int axis = GENERATE(0, 1, 2);
  const Box box{{-2, 3, -1}, {6, 3, 3}};
  Box held{{}, kWords};
  held.size[axis] = kWords[axis] / 4 * 3;  // Without point 3 of each line.
  Subgrid output(kWords, box, kBits);
  OverflowCounter meter(kBits);
  transform_lines(ramp_along(axis), numbered(held), output, meter);
  for_each_point(box, [&](const Int3& point) {
    const int k = wrapped(point)[axis] / (axis == 0 ? 2 : 1);
    CHECK(output.at(point) == (k == 3 ? 0 : (k + 1) * number_at(wrapped(point))));
  });
}

}  // namespace
}  // namespace farsim
