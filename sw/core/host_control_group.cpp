#include "core/host_control_group.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <vector>

#include "core/text.hpp"

namespace farsim {
namespace {

/// Reads a limit. Empty if the file is missing, or says that there is no limit: "max", or -1.
std::optional<std::int64_t> number_in(const std::string& file, int place = 0) {
  std::ifstream in(file);
  std::int64_t number = 0;
  for (int i = 0; i <= place; ++i) in >> number;
  return in && number > 0 ? std::optional(number) : std::nullopt;
}

void apply_group(const std::string& folder, ControlGroupLimits& limits) {
  // Past memory.high a process is not killed, but slowed to a crawl.
  for (const char* file : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"})
    limits.bytes = std::min(limits.bytes, number_in(folder + file).value_or(limits.bytes));
  const auto apply_quota = [&](std::optional<std::int64_t> quota, std::optional<std::int64_t> period) {
    if (quota && period)
      limits.cores = static_cast<int>(std::min<std::int64_t>(limits.cores, (*quota - 1) / *period + 1));
  };
  apply_quota(number_in(folder + "/cpu.max"), number_in(folder + "/cpu.max", 1));
  apply_quota(number_in(folder + "/cpu.cfs_quota_us"), number_in(folder + "/cpu.cfs_period_us"));
}

}  // namespace

ControlGroupLimits control_group_limits(const std::string& root) {
  ControlGroupLimits limits;
  std::ifstream groups(root + "/proc/self/cgroup");
  // A line is "number:controllers:group". Version 2 names no controller, and has no folder for one.
  for (std::string number, controllers, group;
       std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
    for (const std::string& controller : split_at_commas(controllers)) {
      if (!controller.empty() && controller != "memory" && controller != "cpu") continue;
      std::string folder = root + "/sys/fs/cgroup/";
      folder += controller;
      const std::size_t mount = folder.size();
      folder += group;
      for (; folder.size() > mount; folder.resize(folder.rfind('/'))) apply_group(folder, limits);
      apply_group(folder, limits);
    }
  }
  return limits;
}

}  // namespace farsim
