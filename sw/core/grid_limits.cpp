#include "core/grid_limits.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"

namespace farsim {

bool within_grid_limits(const Int3& grid) {
  return product(grid) <= kMaxGridPoints && std::max({grid[0], grid[1], grid[2]}) <= kMaxGridSide;
}

std::string grid_limits_text() {
  return fmt::format("the limit is {} points a side and {} in all", kMaxGridSide, kMaxGridPoints);
}

}  // namespace farsim
