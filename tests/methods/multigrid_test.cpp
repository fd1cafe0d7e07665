#include "reference/multigrid.hpp"

#include <catch2/catch.hpp>
#include <numbers>

using namespace farsim;
using std::numbers::pi;

TEST_CASE("multigrid gives a wave of charge the potential 4 pi rho / k², on even, odd and stretched grids") {
  const Int3 size = GENERATE(Int3{32, 32, 32}, Int3{24, 36, 20}, Int3{21, 25, 27}, Int3{128, 16, 24}, Int3{32, 32, 1});
  const Vec3 lengths{10, 12, 11};
  const Vec3 k{2 * pi / lengths[0], 2 * pi / lengths[1], size[2] > 1 ? 2 * pi / lengths[2] : 0};
  const Cell cell = Cell::rectangular(lengths);
  const auto wave = [&](const Int3& point) {
    double phase = 1;
    for (int axis : kAxes) phase += k[axis] * lengths[axis] * point[axis] / size[axis];
    return std::cos(phase);
  };
  Grid charge(size);
  for_each_point(Box{{}, size}, [&](const Int3& point) {
    charge[point] = (3 + wave(point)) * cell.volume() / static_cast<double>(product(size));
  });
  const Grid potential = Multigrid(cell, size, 1e-10).solve(charge);
  double worst = 0;
  for_each_point(Box{{}, size}, [&](const Int3& point) {
    worst = std::max(worst, std::abs(potential[point] * dot(k, k) / (4 * pi) - wave(point)));
  });
  CHECK(worst < 1e-4);
}
