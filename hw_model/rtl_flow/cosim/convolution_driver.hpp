#pragma once

#include "circuit/circuit.hpp"
#include "config/config.hpp"
#include "cosim/stalls.hpp"
#include "cosim/streaming_unit.hpp"

namespace farsim {

/// Plays sequencer and memory to rtl/convolution/convolution_unit.sv. Like memory, it adds the results to the words
/// that are there. It throws CheckError for a wrong overflow flag.
std::unique_ptr<StreamingUnit> make_convolution_driver(Circuit& circuit, const Config& config, const Stalls& stalls);

}  // namespace farsim
