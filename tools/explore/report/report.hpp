#pragma once

#include <string>

#include "compare/compare.hpp"
#include "sweep/table.hpp"

namespace farsim {

/// One HTML page that needs nothing else: the table's data, Chart.js, and the scripts of page/ that draw the plots.
std::string report_page(const Table& table);

/// The page of a sweep along the one axis `run`, under the comparison's own verdict and warnings. `setting` is the
/// terminal's lines on the system and the machine.
std::string comparison_page(const Comparison& comparison, const std::string& setting);

}  // namespace farsim
