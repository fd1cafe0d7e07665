#pragma once

#include "circuit/circuit.hpp"
#include "config/config.hpp"
#include "cosim/stalls.hpp"
#include "cosim/streaming_unit.hpp"

namespace farsim {

/// Plays sequencer and memory to rtl/convolution/convolution_unit.sv. It does no arithmetic on the words.
std::unique_ptr<StreamingUnit> make_convolution_driver(Circuit& circuit, const Config& config, const Stalls& stalls);

}  // namespace farsim
