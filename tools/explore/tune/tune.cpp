#include "tune/tune.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/errors.hpp"
#include "evaluation/memory_estimates.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "tune/cutoff.hpp"

namespace farsim {
namespace {

bool is_wanted(const MachineMethod& contender, const Config& config) {
  return (!config.user_keys.contains("method.name") || config.method.name == contender.method->traits.name) &&
         (!config.user_keys.contains("method.solver") || config.method.solver == contender.solver);
}

Config config_of(const MachineMethod& contender, Config config) {
  config.method.name = contender.method->traits.name;
  config.method.solver = contender.solver;
  config.user_keys.insert("method.solver");
  return config;
}

std::string ranking_verdict(const std::vector<LabelledResult>& runs, double target) {
  std::vector<std::string> places;
  const double least = to_ns(runs.front().result.machine->time());
  for (const LabelledResult& run : runs) {
    const double total = to_ns(run.result.machine->time());
    places.push_back(places.empty() ? fmt::format("{} at {:.0f} ns", run.label, total)
                                    : fmt::format("{} +{:.0f}%", run.label, 100 * (total / least - 1)));
  }
  return fmt::format("By {}, at an error of {:g}: {}.",
                     runs.front().result.config.step.whole ? "mean step" : "total time", target,
                     fmt::join(places, ", "));
}

CutoffChoice shortlist_for(const Config& config, double target, ReferenceForces& reference, const Progress& progress) {
  const System& system = reference.system();
  if (system.cell) require_room_for_search(config, std::ssize(system.charges), *system.cell);
  return choose_cutoff(config, reference, progress, [&](const Config& own) {
    return find_shortlist(own, target, reference, progress, {own.machine.torus});
  });
}

/// Says what the search had to give up.
void warn_of_concessions(double target, const System& system, Result& result) {
  const Accuracy& accuracy = *result.accuracy;
  const std::optional<double>& most_jump = result.config.tune.max_energy_jump;
  if (most_jump && accuracy.energy_jump > *most_jump) {
    result.verdict.warnings.push_back(fmt::format(
        "this setting will heat a simulation: error.energy_jump is {:.2g} kcal/mol, and none within {:g} meets the "
        "target with the keys that you set. Leave the keys of method.spread and method.wide for the tuner to choose",
        *accuracy.energy_jump, *most_jump));
  }
  if (accuracy.errors.total > error_goal(result.config, target, system)) {
    result.verdict.warnings.emplace_back("no setting leaves tune.margin to spare, so other frames may miss the target");
  }
}

Tuned fastest_on(const CutoffChoice& found, ReferenceForces& reference, const MachineOptions& options) {
  const auto& [config, shortlist] = found;
  const bool meets_target = !shortlist.candidates.empty();
  const Choice choice = choose_fastest(config, meets_target ? shortlist.candidates : std::vector{*shortlist.closest},
                                       reference.system(), options.progress);
  RunOptions run;
  run.machine = options;
  Tuned tuned{evaluate_on_machine(choice.config, reference, run), meets_target,
              static_cast<int>(shortlist.candidates.size()), choice.timed_runs};
  if (!meets_target) tuned.result.verdict.fail(Status::inaccurate, shortlist.shortfall);
  if (meets_target) warn_of_concessions(shortlist.target, reference.system(), tuned.result);
  return tuned;
}

/// The least time of the u-series in three rounds or in six: with no branch for wide terms, and with every mode.
std::optional<Time> classic_time(const CutoffChoice& found, ReferenceForces& reference, const Progress& progress) {
  const Config& config = found.config;
  const Shortlist& shortlist = found.shortlist;
  const System& system = reference.system();
  const Method& method = method_of(config.method);
  if (!has_classic_pair(method) || config.method.solver == Solver::multilevel) return std::nullopt;
  const SearchRanges ranges = method.search_ranges({config.method, system, shortlist.target, config.user_keys});
  std::vector<Candidate> candidates = shortlist.candidates;
  std::erase_if(candidates, [&](const Candidate& candidate) { return ranges.is_branched(candidate.method); });
  for (Candidate& candidate : candidates) candidate.method.mode_tolerance = 0;
  if (candidates.empty()) return std::nullopt;
  try {
    return time_of_choice(choose_fastest(config, candidates, system, progress, Layouts::classic), reference);
  } catch (const InfeasibleError&) {
    return std::nullopt;  // Only another layout fits the memory.
  }
}

/// The runs must be in order of time.
std::vector<RunPair> pairs_of(const std::vector<LabelledResult>& runs, const std::map<Solver, Time>& classic) {
  std::vector<RunPair> pairs;
  if (classic.size() == 2) {
    const std::optional<double> fs = step_fs_of(runs.front().result.config);
    pairs.push_back({"classic",
                     {"classic convolution", classic.at(Solver::convolution), fs},
                     {"classic fft", classic.at(Solver::fft), fs}});
  }
  const auto is_fft = [](const LabelledResult& run) { return run.result.config.method.solver == Solver::fft; };
  const auto convolution = std::ranges::find_if_not(runs, is_fft);
  const auto fft = std::ranges::find_if(runs, is_fft);
  if (convolution != runs.end() && fft != runs.end()) pairs.push_back({"best", time_of(*convolution), time_of(*fft)});
  return pairs;
}

}  // namespace

Tuned tune_method(const Config& config, double target, ReferenceForces& reference, const MachineOptions& options) {
  return fastest_on(shortlist_for(config, target, reference, options.progress), reference, options);
}

Comparison rank_methods(Config config, double target, ReferenceForces& reference, EqualBudget budget,
                        const MachineOptions& options) {
  const std::vector<MachineMethod> contenders = machine_methods();
  if (std::none_of(contenders.begin(), contenders.end(),
                   [&](const MachineMethod& one) { return is_wanted(one, config); })) {
    throw InfeasibleError("the machine runs no such method.name with that method.solver: it runs " +
                          machine_methods_text());
  }
  Comparison comparison;
  comparison.warnings = equalize_units(config, budget);
  std::vector<std::string> absences;
  std::exception_ptr first_refusal;
  std::map<Solver, Time> classic;
  bool any_ran = false;
  for (const MachineMethod& contender : contenders) {
    if (!is_wanted(contender, config)) continue;
    MachineOptions own = options;
    own.progress = Progress([&](std::string_view work, double share) {
      options.progress(fmt::format("{}: {}", contender.label, work), share);
    });
    try {
      const CutoffChoice found = shortlist_for(config_of(contender, config), target, reference, own.progress);
      Tuned tuned = fastest_on(found, reference, own);
      if (const auto time = classic_time(found, reference, own.progress)) classic[contender.solver] = *time;
      any_ran = true;
      if (tuned.meets_target) {
        comparison.runs.push_back({contender.label, std::move(tuned.result)});
      } else {
        absences.push_back(
            fmt::format("{} is not ranked: {}", contender.label, fmt::join(tuned.result.verdict.failures, "; ")));
      }
    } catch (const InfeasibleError& refusal) {
      if (!first_refusal) first_refusal = std::current_exception();
      absences.push_back(fmt::format("{} is not ranked: {}", contender.label, refusal.what()));
    }
  }
  if (!any_ran) std::rethrow_exception(first_refusal);
  if (comparison.runs.empty())
    throw CheckError(fmt::format("no method meets the target\n  {}", fmt::join(absences, "\n  ")));
  comparison.warnings.insert(comparison.warnings.end(), absences.begin(), absences.end());
  std::stable_sort(comparison.runs.begin(), comparison.runs.end(),
                   [](const LabelledResult& a, const LabelledResult& b) {
                     return a.result.machine->time() < b.result.machine->time();
                   });
  comparison.pairs = pairs_of(comparison.runs, classic);
  comparison.verdict = ranking_verdict(comparison.runs, target);
  return comparison;
}

}  // namespace farsim
