// The cycles of rtl/convolution/convolution_unit.sv.

#include "units/convolution/timing.hpp"

namespace farsim {

int tap_slots(const ConvolutionKernel& kernel, const TapRow& row, TapRange taps) {
  const int count = std::max(0, std::min(taps.end, static_cast<int>(row.taps.size())) - taps.first);
  // When upsampling by more than two, taps +k and -k serve different outputs, and cannot share a multiply.
  return ceil_div(count, kernel.up) * (kernel.up > 2 ? 2 : 1);
}

UnitCycles convolution_cycles(const ConvolutionConfig& unit, const ConvolutionKernel& kernel, const Box& outputs,
                              TapRange taps) {
  std::int64_t slots = 0;
  for (const TapRow& row : kernel.rows) slots += tap_slots(kernel, row, taps);
  const Cycles beats =
      outputs.empty() ? 1 : ceil_div<Cycles>(outputs.points(), unit.multipliers) * std::max<Cycles>(1, slots);
  return {beats, beats - 1 + unit.depth};
}

}  // namespace farsim
