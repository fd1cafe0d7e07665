#pragma once

#include <cmath>
#include <farsim/farsim.hpp>

namespace farsim::test {

inline Settings small_run() {
  return Settings()
      .set("system.water_molecules", "40")
      .set("method.cutoff", "5")
      .set("machine.torus", "2x2x1")
      .threads(1);
}

inline std::vector<Vector> shaken(std::vector<Vector> positions, int step) {
  for (std::size_t atom = 0; atom < positions.size(); ++atom) {
    positions[atom][atom % 3] += 0.2 * std::sin(static_cast<double>(atom) + step);
    positions[atom][0] += 0.7 * step;
  }
  return positions;
}

}  // namespace farsim::test
