#pragma once

// The sizes at which blocks are synthesized.

#include <vector>

#include "config/config.hpp"

namespace farsim {

Config with_least_depths(Config config);

/// Each unit cut down to the part that repeats: one engine, one FFT lane, 16 lanes of the convolution.
Config with_one_slice(Config config);

/// The cost model is fitted to the first and tested on the second. No block has the same widths in both.
std::vector<Config> calibration_suite();
std::vector<Config> validation_suite();

}  // namespace farsim
