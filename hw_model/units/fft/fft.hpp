// The FFT unit runs passes of radix 2, 3 and 5, and the gain, over whole lines.
#pragma once

#include "units/fft/timing.hpp"
#include "units/unit_kind.hpp"

namespace farsim {

const UnitKind& fft_unit();
std::unique_ptr<Feeder> make_fft_feeder(const MachineConfig& machine, const MemoryShape& memory);

}  // namespace farsim
