#pragma once

// Pages of plots. Each is one HTML file that needs nothing else.

#include <string>

#include "compare/compare.hpp"
#include "sweep/table.hpp"

namespace farsim {

std::string sweep_page(const Table& table, const std::vector<std::string>& warnings = {});

/// The page of a sweep along the one axis `run`, under the comparison's verdict_lines() and warnings. `setting` is the
/// terminal's lines on the system and the machine.
std::string comparison_page(const Comparison& comparison, const std::string& setting);

}  // namespace farsim
