#pragma once

#include <string>

#include "cost/silicon.hpp"

namespace farsim {

/// A run's area, clock and energy, for people.
std::string silicon_lines(const Silicon& silicon, const Process& process);

}  // namespace farsim
