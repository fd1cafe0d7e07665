#pragma once

// With step.whole, the cutoff trades the near part's work for the far part's.

#include "tune/fastest.hpp"

namespace farsim {

struct CutoffChoice {
  Config config;  ///< The given config, with the chosen cutoff.
  Shortlist shortlist;
};

/// The time of the choice's far part, or with step.whole that of its mean step.
Time time_of_choice(const Choice& choice, ReferenceForces& reference);

/// Keeps the config's cutoff unless it asks for whole steps, and the user has left method.cutoff open. Otherwise it
/// goes up from step.least_cutoff until the step has twice failed to get faster.
CutoffChoice choose_cutoff(const Config& config, ReferenceForces& reference, const Progress& progress,
                           const std::function<Shortlist(const Config&)>& shortlist_for);

}  // namespace farsim
