#include "core/host_memory.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include "core/errors.hpp"
#include "core/host_control_group.hpp"

namespace farsim {
namespace {

constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();

std::int64_t process_limit(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0) return kUnlimited;
  return static_cast<std::int64_t>(std::min<rlim_t>(limit.rlim_cur, kUnlimited));
}

std::string in_binary_units(std::int64_t bytes) {
  const double mib = static_cast<double>(bytes) / (1 << 20);
  return mib < 1024 ? fmt::format("{:.0f} MiB", mib) : fmt::format("{:.1f} GiB", mib / 1024);
}

}  // namespace

std::int64_t memory_left() {
  const std::int64_t page = sysconf(_SC_PAGESIZE);
  std::int64_t mapped = 0, resident = 0, data = 0, other = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident >> other >> other >> other >> data;
  const std::int64_t physical = std::min<std::int64_t>(sysconf(_SC_PHYS_PAGES) * page, control_group_limits().bytes);
  return std::max<std::int64_t>(0, std::min({physical - resident * page, process_limit(RLIMIT_AS) - mapped * page,
                                             process_limit(RLIMIT_DATA) - data * page}));
}

void require_memory(std::int64_t bytes, std::string_view what) {
  constexpr std::int64_t kNotWorthAsking = 1 << 20;
  if (bytes < kNotWorthAsking) return;
  const std::int64_t left = memory_left();
  if (bytes <= left) return;
  throw InputError(
      fmt::format("{} needs about {} of memory, but this computer leaves the process {}: make it "
                  "smaller, or use a larger computer or limit",
                  what, in_binary_units(bytes), in_binary_units(left)));
}

void make_room_for(std::int64_t bytes) {
  constexpr std::int64_t kWorthNewPages = 256 << 20;
  if (bytes >= kWorthNewPages || bytes > memory_left() / 2) malloc_trim(0);
}

}  // namespace farsim
