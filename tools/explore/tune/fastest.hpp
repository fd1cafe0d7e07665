#pragma once

// The half of tuning that knows no errors: which candidate is fastest on one machine.

#include "program/time.hpp"
#include "tune/shortlist.hpp"

namespace farsim {

struct Choice {
  Config config;  ///< The given one with the winner's method, its layout included.
  double error = 0;
  Time total{};
  int timed_runs = 0;
};

/// By timing-only runs. There is at least one candidate. Throws InfeasibleError if the machine can run none.
Choice choose_fastest(const Config& config, const std::vector<Candidate>& candidates, const System& system,
                      const Progress& progress = {});

}  // namespace farsim
