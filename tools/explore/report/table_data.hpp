#pragma once

#include "sweep/table.hpp"

namespace farsim {

/// What a page needs of a table: the axes, the fields that are declared `on_page`, and each row's settings as TOML.
Json table_data(const Table& table);

}  // namespace farsim
