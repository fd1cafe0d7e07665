#pragma once

#include "fixed/convolution.hpp"
#include "units/unit.hpp"

namespace farsim {

struct ConvolutionConfig {
  int multipliers{};
  int depth{};

  bool operator==(const ConvolutionConfig&) const = default;
};

/// Up to 2^kMaxGroupBits lanes of the convolution unit can share one output.
inline constexpr int kMaxGroupBits = 4;

/// The multiplies that one output takes from a row. After upsampling, some outputs leave one or two of them idle.
int tap_slots(const ConvolutionKernel& kernel, const TapRow& row, TapRange taps);

/// How a task maps to the lanes: each group of 2^group_bits lanes computes one output, with one tap slot a lane.
struct LaneGrouping {
  int group_bits = 0;
  Cycles beats = 0;
};

/// The grouping with the fewest beats.
LaneGrouping best_grouping(int multipliers, std::int64_t outputs, std::int64_t slots);

UnitCycles convolution_cycles(const ConvolutionConfig& unit, const ConvolutionKernel& kernel, const Box& outputs,
                              TapRange taps);

}  // namespace farsim
