#include "core/host_cores.hpp"

#include <sched.h>

#include <algorithm>
#include <array>

#include "core/host_control_group.hpp"

namespace farsim {

int usable_cores() {
  static const int quota = control_group_limits().cores;
  std::array<cpu_set_t, 16> sets{};  // One holds 1,024 cores, and the call fails if the computer has more.
  if (sched_getaffinity(0, sizeof sets, sets.data()) != 0) return 1;
  return std::min(quota, CPU_COUNT_S(sizeof sets, sets.data()));
}

}  // namespace farsim
