#pragma once

#include "config/config.hpp"
#include "core/triple.hpp"

namespace farsim {

/// The config's widths and nodes on another torus, with a few molecules of water and a small grid.
Config small_run_like(Config config, Solver solver, const Int3& torus, int molecules);

}  // namespace farsim
