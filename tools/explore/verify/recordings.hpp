#pragma once

#include "config/config.hpp"
#include "cosim/recording.hpp"

namespace farsim {

struct Recordings {
  std::vector<Recording> made;
  std::vector<std::string> left_out;  ///< For people: each run that the config cannot do, and why.
};

/// Runs each of traces/, as built into the program, on the model: with its own atoms, method and torus, and with this
/// config's widths and radices.
Recordings record_traces(const Config& config);

}  // namespace farsim
