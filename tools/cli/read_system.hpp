#pragma once

#include "config/config.hpp"
#include "core/system.hpp"

namespace farsim {

/// What a command will do with its system. It decides how large a one is refused before it is made.
enum class SystemUse { host, search, run };

/// Loads the system, and prints its warnings.
System read_system(const Config& config, SystemUse use);

}  // namespace farsim
