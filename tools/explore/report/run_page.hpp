#pragma once

#include <string>

#include "evaluation/result.hpp"
#include "report/load_meter.hpp"

namespace farsim {

/// The page of one run on the machine, with its timeline and the loads that `meter` saw. `setting` is the terminal's
/// lines on what was run.
std::string run_page(const Result& result, const LoadMeter& meter, const std::string& setting);

}  // namespace farsim
