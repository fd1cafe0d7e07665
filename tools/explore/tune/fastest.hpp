#pragma once

// The second half of tuning, which measures no errors: it finds the candidate that is fastest on one machine.

#include "program/time.hpp"
#include "tune/shortlist.hpp"

namespace farsim {

struct Choice {
  Config config;  ///< The given config, with the winner's method and layout.
  double error = 0;
  Time total{};
  int timed_runs = 0;
};

enum class Layouts { of_config, classic };

/// Compares the candidates, at least one, by timing-only runs. Throws InfeasibleError if the machine can run none.
Choice choose_fastest(const Config& config, const std::vector<Candidate>& candidates, const System& system,
                      const Progress& progress = {}, Layouts layouts = Layouts::of_config);

}  // namespace farsim
