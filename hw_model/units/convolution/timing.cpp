// The cycles of rtl/convolution/convolution_unit.sv.

#include "units/convolution/timing.hpp"

namespace farsim {

int tap_slots(const ConvolutionKernel& kernel, const TapRow& row, TapRange taps) {
  const int count = std::max(0, std::min(taps.end, static_cast<int>(row.taps.size())) - taps.first);
  // When upsampling by more than two, taps +k and -k serve different outputs, and cannot share a multiply.
  return ceil_div(count, kernel.up) * (kernel.up > 2 ? 2 : 1);
}

LaneGrouping best_grouping(int multipliers, std::int64_t outputs, std::int64_t slots) {
  const auto beats_for = [](std::int64_t count, std::int64_t at_once) {
    return std::max<Cycles>(1, ceil_div(count, at_once));
  };
  LaneGrouping best;
  for (int bits = 0; bits <= kMaxGroupBits && (multipliers >> bits) > 0; ++bits) {
    const Cycles beats = beats_for(outputs, multipliers >> bits) * beats_for(slots, 1 << bits);
    if (bits == 0 || beats < best.beats) best = {bits, beats};
  }
  return best;
}

UnitCycles convolution_cycles(const ConvolutionConfig& unit, const ConvolutionKernel& kernel, const Box& outputs,
                              TapRange taps) {
  std::int64_t slots = 0;
  for (const TapRow& row : kernel.rows) slots += tap_slots(kernel, row, taps);
  const Cycles beats = best_grouping(unit.multipliers, outputs.points(), outputs.empty() ? 0 : slots).beats;
  return {beats, beats - 1 + unit.depth};
}

}  // namespace farsim
