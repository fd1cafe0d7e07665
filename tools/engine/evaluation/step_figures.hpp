#pragma once

#include <numeric>

#include "runtime/schedule.hpp"

namespace farsim {

inline double us_per_day(double step_fs, Time mean_step) { return 86'400 * step_fs / to_ns(mean_step); }

/// The phase with the largest share of a period's critical path, and that share. The far part's five count as one.
inline std::pair<std::string, Time> limiting_phase(const PhaseTimes& phases) {
  const Time far = std::accumulate(phases.begin(), phases.begin() + kFarPhases, Time{});
  const auto* largest = std::max_element(phases.begin() + kFarPhases, phases.end());
  if (far >= *largest) return {"far_part", far};
  return {kPhaseNames[largest - phases.begin()], *largest};
}

}  // namespace farsim
