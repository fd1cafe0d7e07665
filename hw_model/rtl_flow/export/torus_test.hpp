#pragma once

#include "config/config.hpp"
#include "export/exported_test.hpp"
#include "machine/machine.hpp"

namespace farsim {

/// Each node's image for a run, and the testbench that runs them on a torus of RTL nodes. `machine` has just finished
/// that run, and the results that it holds become the expected ones: check them first.
/// Throws InfeasibleError if the RTL node cannot run the program.
ExportedTest torus_test(const std::string& name, const Config& config, Machine& machine, const RunRequest& request,
                        Time model_time);

}  // namespace farsim
