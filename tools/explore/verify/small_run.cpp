#include "verify/small_run.hpp"

#include <algorithm>

#include "settings/load.hpp"
#include "units/fft/fft.hpp"

namespace farsim {

Config small_run_like(Config config, Solver solver, const Int3& torus, int molecules) {
  const std::vector<int>& radices = config.machine.units.of<FftConfig>().radices;
  const int side = std::ranges::count(radices, 2) > 0 ? 8 : std::ranges::count(radices, 3) > 0 ? 9 : 5;
  config.system = default_config().system;
  config.method = default_config().method;
  config.method.solver = solver;
  config.method.grid = Int3{side, side, side};
  config.machine.torus = torus;
  return with_settings(
      config, {"system.water_molecules=" + std::to_string(molecules), "method.cutoff=5", "method.spread.support=4"});
}

}  // namespace farsim
