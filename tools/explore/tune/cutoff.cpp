#include "tune/cutoff.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "evaluation/evaluate.hpp"

namespace farsim {

bool searches_cutoff(const Config& config) { return config.step.whole && !config.user_keys.contains("method.cutoff"); }

Time time_of_choice(const Choice& choice, ReferenceForces& reference) {
  if (!choice.config.step.whole) return choice.total;
  RunOptions options;
  options.machine.timing_only = true;
  return evaluate_on_machine(choice.config, reference, options).machine->time();
}

CutoffChoice choose_cutoff(const Config& config, ReferenceForces& reference, const Progress& progress,
                           const std::function<Shortlist(const Config&)>& shortlist_for) {
  if (!searches_cutoff(config)) return {config, shortlist_for(config)};
  // A cutoff that misses the target costs no try, since a longer one may meet it.
  constexpr double kLongest = 100;
  constexpr int kRungs = 10, kTries = 2;
  std::optional<CutoffChoice> best;
  Time least = Time::max();
  for (int rung = 0, failures = 0; rung < kRungs && failures < kTries; ++rung) {
    Config own = config;
    const double cutoff = config.step.least_cutoff * std::pow(kCutoffRatio, rung);
    own.method.cutoff = rung == 0 ? cutoff : std::ceil(10 * cutoff) / 10;
    if (rung > 0 && cutoff > kLongest) break;
    try {
      const Shortlist shortlist = shortlist_for(own);
      if (!best) best = {own, shortlist};
      if (shortlist.candidates.empty()) continue;
      const Time time =
          time_of_choice(choose_fastest(own, shortlist.candidates, reference.system(), progress), reference);
      failures = time < least ? 0 : failures + 1;
      if (time < least) best = {own, shortlist};
      least = std::min(least, time);
    } catch (const InfeasibleError&) {
      if (!best) throw;
      ++failures;
    }
  }
  return *best;
}

}  // namespace farsim
