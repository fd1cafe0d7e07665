#include "config/declare.hpp"

namespace farsim {

void declare_precision_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.precision.position_bits; },
           {"precision.position_bits", "24", {2, 30}, "bits", "an atom's position within one grid spacing"});
  keys.add([](Config& c) { return &c.precision.charge_bits; },
           {"precision.charge_bits", "26", {3, 32}, "bits", "an atom's charge"});
  keys.add([](Config& c) { return &c.precision.weight_bits; },
           {"precision.weight_bits", "24", {3, 40}, "bits", "spreading weights and their derivatives"});
  keys.add([](Config& c) { return &c.precision.table_segment_bits; },
           {"precision.table_segment_bits", "5", {0, 10}, "bits", "log2 of the weight table's pieces in one spacing"});
  keys.add([](Config& c) { return &c.precision.table_degree; },
           {"precision.table_degree", "3", {1, 5}, "", "degree of each piece of the weight table"});
  keys.add(
      [](Config& c) { return &c.precision.table_guard_bits; },
      {"precision.table_guard_bits", "2", {0, 8}, "bits", "kept below a weight's last bit while a piece is evaluated"});
  keys.add([](Config& c) { return &c.precision.grid_bits; },
           {"precision.grid_bits", "32", {4, 48}, "bits", "grid values, in memory and on the wire"});
  keys.add([](Config& c) { return &c.precision.kernel_bits; },
           {"precision.kernel_bits", "24", {3, 40}, "bits", "convolution taps, and the FFT's influence function"});
  keys.add([](Config& c) { return &c.precision.twiddle_bits; },
           {"precision.twiddle_bits", "26", {4, 40}, "bits", "the FFT's roots of unity"});
  keys.add([](Config& c) { return &c.precision.pair_bits; },
           {"precision.pair_bits",
            "28",
            {12, 30},
            "bits",
            "a separation in the near part of a whole step; its charges have 2 fewer, and its forces 4 more"});
  keys.add([](Config& c) { return &c.precision.force_bits; },
           {"precision.force_bits", "32", {4, 48}, "bits", "an atom's force and energy"});
  keys.add([](Config& c) { return &c.precision.headroom_bits; },
           {"precision.headroom_bits", "6", {0, 24}, "bits", "range of a grid value above its expected size"});

  keys.add([](Config& c) { return &c.check.max_arithmetic_error; },
           {"check.max_arithmetic_error", "1e-3", {0, 1e9}, "", "a larger error.arithmetic fails the run"});
  keys.add([](Config& c) { return &c.check.max_total_error; },
           {"check.max_total_error", "auto", {0, 1e9}, "", "a larger error.total fails the run; no limit unless set"})
      .takes_none = true;
}

}  // namespace farsim
