#pragma once

#include "fixed/subgrid.hpp"

namespace farsim {

/// Takes k = 0 out of a potential: every point gains round_shift(total * gain, shift), where `total` is the exact
/// integer sum of the charge grid and `gain` is minus the quantized filters' response to it.
struct OffsetKernel {
  Word gain = 0;
  int shift = 0;
  int total_bits = 0;
  int grid_bits = 0;
};

Wide sum_of_words(const Subgrid& grid, const Box& part);
void add_offset(const OffsetKernel& kernel, Word total, const Box& part, Subgrid& grid);

}  // namespace farsim
