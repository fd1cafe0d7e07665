#include "tune/tune.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/errors.hpp"
#include "evaluation/memory_estimates.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"
#include "tune/fastest.hpp"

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
  const double least = to_ns(runs.front().result.machine->record.total);
  for (const LabelledResult& run : runs) {
    const double total = to_ns(run.result.machine->record.total);
    places.push_back(places.empty() ? fmt::format("{} at {:.0f} ns", run.label, total)
                                    : fmt::format("{} +{:.0f}%", run.label, 100 * (total / least - 1)));
  }
  return fmt::format("By total time, at an error of {:g}: {}.", target, fmt::join(places, ", "));
}

}  // namespace

Tuned tune_method(const Config& config, double target, ReferenceForces& reference, const MachineOptions& options) {
  const System& system = reference.system();
  if (system.cell) require_room_for_search(config, std::ssize(system.charges), *system.cell);
  const Shortlist shortlist = find_shortlist(config, target, reference, options.progress, {config.machine.torus});
  const bool meets_target = !shortlist.candidates.empty();
  const Choice choice = choose_fastest(config, meets_target ? shortlist.candidates : std::vector{*shortlist.closest},
                                       reference.system(), options.progress);
  RunOptions run;
  run.machine = options;
  Tuned tuned{evaluate_on_machine(choice.config, reference, run), meets_target,
              static_cast<int>(shortlist.candidates.size()), choice.timed_runs};
  if (!meets_target) tuned.result.verdict.fail(Status::inaccurate, shortlist.shortfall);
  return tuned;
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
  bool any_ran = false;
  for (const MachineMethod& contender : contenders) {
    if (!is_wanted(contender, config)) continue;
    MachineOptions own = options;
    own.progress = Progress([&](std::string_view work, double share) {
      options.progress(fmt::format("{}: {}", contender.label, work), share);
    });
    try {
      Tuned tuned = tune_method(config_of(contender, config), target, reference, own);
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
                     return a.result.machine->record.total < b.result.machine->record.total;
                   });
  comparison.verdict = ranking_verdict(comparison.runs, target);
  return comparison;
}

std::string method_as_toml(const Config& config) {
  return config_as_toml(config, Comments::none, [&](const Parameter& parameter) {
    return parameter.key.starts_with("method.") && !is_at_default(parameter, config);
  });
}

}  // namespace farsim
