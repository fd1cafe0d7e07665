#pragma once

#include "cosim/cosimulate.hpp"
#include "support/settings.hpp"
#include "verify/synthesis_suites.hpp"

namespace farsim::test {

inline const std::vector<std::string> kNarrowWidths{
    "precision.position_bits=11",        "precision.charge_bits=9",      "precision.weight_bits=10",
    "precision.table_degree=2",          "precision.table_guard_bits=0", "precision.grid_bits=19",
    "precision.kernel_bits=11",          "precision.twiddle_bits=13",    "precision.table_segment_bits=2",
    "precision.force_bits=17",           "precision.headroom_bits=4",    "machine.fft.multipliers=2",
    "machine.convolution.multipliers=3", "machine.link.buffer_bytes=72", "check.max_arithmetic_error=1"};

/// Few lanes and stages in every block, and then the settings. Tests share these designs, since building takes most of
/// their time.
inline Config few_lanes_with(const std::vector<std::string>& settings) {
  Config config = with_least_depths(default_config());
  for (const Block* block : all_blocks()) config = with_settings(config, block->few_lanes());
  return with_settings(config, settings);
}

inline const Block& block_named(const std::string& name) { return *blocks_named({name}).front(); }

}  // namespace farsim::test
