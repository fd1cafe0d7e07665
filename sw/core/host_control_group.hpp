#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace farsim {

/// What a container or a cluster's job allows this process: the least of its control group and of those above it.
struct ControlGroupLimits {
  std::int64_t bytes = std::numeric_limits<std::int64_t>::max();
  int cores = std::numeric_limits<int>::max();  ///< The quota of processor time, rounded up.
};

/// Reads the limits from control groups of version 1 or 2. `root` is the folder that holds proc/ and sys/.
ControlGroupLimits control_group_limits(const std::string& root = "");

}  // namespace farsim
