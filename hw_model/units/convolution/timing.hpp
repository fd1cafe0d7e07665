#pragma once

#include "fixed/convolution.hpp"
#include "units/unit.hpp"

namespace farsim {

struct ConvolutionConfig {
  int multipliers{};
  int depth{};

  bool operator==(const ConvolutionConfig&) const = default;
};

/// The multiplies that one output takes from a row. After upsampling, some outputs leave one or two of them idle.
int tap_slots(const ConvolutionKernel& kernel, const TapRow& row, TapRange taps);

/// Each lane takes one output at a time, and one of its slots a beat.
UnitCycles convolution_cycles(const ConvolutionConfig& unit, const ConvolutionKernel& kernel, const Box& outputs,
                              TapRange taps);

}  // namespace farsim
