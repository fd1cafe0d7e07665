// The convolution unit applies symmetric taps along lines, into exact sums.
#pragma once

#include "units/convolution/timing.hpp"
#include "units/unit_kind.hpp"

namespace farsim {

/// log2 of the most products in one sum of the RTL.
inline constexpr int kConvolutionSlotBits = 16;

const UnitKind& convolution_unit();
std::unique_ptr<Feeder> make_convolution_feeder(const MachineConfig& machine, const MemoryShape& memory);

}  // namespace farsim
