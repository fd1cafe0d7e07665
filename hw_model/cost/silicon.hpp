#pragma once

// A run's counts at the prices of a process.

#include <optional>

#include "config/process.hpp"
#include "cost/run_counts.hpp"

namespace farsim {

struct Silicon {
  using Parts = std::map<std::string, double>;

  Parts mm2_by_part;          ///< Of one node.
  Parts microjoules_by_part;  ///< Of the whole machine.
  double mm2 = 0;
  double microjoules = 0;
  double node_watts = 0;
  std::optional<double> joules_per_us;  ///< Of simulated time, in a run of whole steps.
  double max_clock_ghz = 0;
  std::string slowest_block;
};

std::vector<std::string> area_parts();
std::vector<std::string> energy_parts();

Silicon priced(const RunCounts& counts, const Process& process);

/// The least depth at which a block reaches the clock, or else at which it is fastest.
int depth_for(const Staging& staging, double clock_ghz, const Process& process);

/// If the run's clock is above what its node reaches: a sentence that says which depths to raise.
std::optional<std::string> clock_warning(const RunCounts& counts, const Process& process);
bool is_clock_warning(const std::string& warning);

}  // namespace farsim
