#pragma once

#include <string>

#include "compare/compare.hpp"
#include "sweep/table.hpp"

namespace farsim {

/// One HTML page that needs nothing else: the table's data, Chart.js, and the scripts of page/ that draw the plots.
std::string report_page(const Table& table);

/// A comparison as a sweep along the one axis `run`.
Table table_of(const Comparison& comparison);

}  // namespace farsim
