#pragma once

#include <string>

#include "core/triple.hpp"

namespace farsim {

bool within_grid_limits(const Int3& grid);
/// For messages: "the limit is ... in all".
std::string grid_limits_text();

}  // namespace farsim
