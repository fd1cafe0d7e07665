#pragma once

// With step.whole, the cutoff trades the near part's work for the far part's.

#include "tune/fastest.hpp"

namespace farsim {

/// From one cutoff that is tried to the next: about 40% more pairs.
inline constexpr double kCutoffRatio = 1.12;

/// Only in a whole step does the near part take time. A cutoff that the user set stays.
bool searches_cutoff(const Config& config);

struct CutoffChoice {
  Config config;  ///< The given config, with the chosen cutoff.
  Shortlist shortlist;
};

/// The time of the choice's far part, or with step.whole that of its mean step.
Time time_of_choice(const Choice& choice, ReferenceForces& reference);

/// If searches_cutoff(), goes up from step.least_cutoff until the step has twice failed to get faster.
CutoffChoice choose_cutoff(const Config& config, ReferenceForces& reference, const Progress& progress,
                           const std::function<Shortlist(const Config&)>& shortlist_for);

}  // namespace farsim
