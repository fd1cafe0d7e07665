#pragma once

#include <string>

#include "sweep/table.hpp"

namespace farsim {

/// As RFC 4180, in UTF-8 with LF. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_text(const Table& table);

}  // namespace farsim
