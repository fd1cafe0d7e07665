#pragma once

#include "circuit/circuit.hpp"
#include "cosim/stalls.hpp"
#include "cosim/streaming_unit.hpp"

namespace farsim {

/// Plays sequencer and memory to rtl/fft/fft_unit.sv. It does no arithmetic on the words.
std::unique_ptr<StreamingUnit> make_fft_driver(Circuit& circuit, const Stalls& stalls);

}  // namespace farsim
