#include "tune/candidate_grids.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/fft_size.hpp"
#include "core/limits.hpp"
#include "methods/grid_choice.hpp"

namespace farsim {
namespace {

constexpr int kPowersOfTwo = 0;
constexpr std::array kFamilies{kPowersOfTwo, 1, 2, 4, 6, 8, 12, 16};

/// The least ratio of successive spacings. Family 1 has every grid, and would otherwise take needlessly small steps.
constexpr double kLeastSpacingStep = 1.05;

class Sides {
 public:
  Sides(int family, int multiple, bool for_fft)
      : step_(std::lcm(std::max(family, 1), multiple)), is_smooth_(for_fft), is_power_(family == kPowersOfTwo) {}

  int at_least(int side) const {
    const int steps = ceil_div(side, step_);
    return step_ * (is_power_ ? next_fft_size(steps, {2}) : is_smooth_ ? next_fft_size(steps) : steps);
  }
  bool hold(const Int3& grid) const {
    return std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) { return at_least(grid[axis]) == grid[axis]; });
  }
  Int3 grid_for(const Vec3& lengths, double spacing) const {
    Int3 grid;
    for (int axis : kAxes)
      grid[axis] = at_least(static_cast<int>(std::clamp(std::ceil(lengths[axis] / spacing), 1.0, 2.0 * kMaxGridSide)));
    return grid;
  }

 private:
  int step_;
  bool is_smooth_;
  bool is_power_;
};

}  // namespace

std::vector<GridOption> candidate_grids(const Vec3& lengths, double widest, double narrowest, int multiple,
                                        bool for_fft) {
  std::vector<GridOption> ladder;
  for (const int family : kFamilies) {
    const Sides sides(family, multiple, for_fft);
    for (double spacing = widest; spacing >= narrowest;) {
      const Int3 grid = sides.grid_for(lengths, spacing);
      if (!within_grid_limits(grid)) break;
      if (std::none_of(ladder.begin(), ladder.end(), [&](const GridOption& option) { return option.grid == grid; }))
        ladder.push_back({grid, {}});
      spacing = widest_spacing(lengths, grid) / kLeastSpacingStep;
    }
  }
  for (GridOption& option : ladder) {
    for (const int family : kFamilies) {
      if (Sides(family, multiple, for_fft).hold(option.grid)) option.families.push_back(family);
    }
  }
  const auto place = [&](const GridOption& option) {
    return std::pair(-widest_spacing(lengths, option.grid), product(option.grid));
  };
  std::stable_sort(ladder.begin(), ladder.end(),
                   [&](const GridOption& a, const GridOption& b) { return place(a) < place(b); });
  return ladder;
}

int halo_hops(const Int3& grid, int support, const Int3& torus) {
  int hops = 0;
  for (int axis : kAxes) {
    const int block = ceil_div(grid[axis], torus[axis]);
    hops += std::min(ceil_div(ceil_div(support, 2), block), std::min(torus[axis], grid[axis]) / 2);
  }
  return hops;
}

int halo_hops(const Int3& grid, int support, int family) {
  return family == kPowersOfTwo ? 0 : halo_hops(grid, support, Int3{family, family, family});
}

}  // namespace farsim
