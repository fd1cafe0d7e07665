#include "compare/compare.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/step_figures.hpp"
#include "golden/convert.hpp"
#include "runtime/layouts.hpp"

namespace farsim {
namespace {

Time total_of(const Result& result) { return result.machine->time(); }

Config with_solver(Config config, Solver solver) {
  config.method.solver = solver;
  Layout& layout = config.method.layout.kind;
  if (is_convolution_layout(layout) != (solver == Solver::convolution)) layout = Layout::automatic;
  return config;
}

/// The fastest of the solver's classic layouts, or the config's own if it names one of them.
LayoutConfig classic_layout(const Config& config, const System& system, const Progress& progress) {
  const Config resolved = resolve_for_machine(config, system);
  require_room_in_nodes(resolved, std::ssize(system.charges));
  const Plan plan = plan_for(resolved, system);
  const std::vector<LayoutConfig> layouts = classic_layouts(plan, config.machine);
  if (std::ranges::count(layouts, LayoutConfig(config.method.layout.kind)) > 0) return config.method.layout.kind;
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  MachineSession session(config.machine, plan, layouts.front(), atoms);
  session.choose_among(layouts, atoms, progress);
  return session.layout();
}

/// The run in the config's own layout, unless that is the classic one, or an automatic one that is no faster.
std::optional<LabelledResult> beyond_classic(const Config& config, const LabelledResult& classic,
                                             ReferenceForces& reference, const RunOptions& options) {
  LayoutConfig layout = config.method.layout;
  if (layout.kind == Layout::automatic) {
    RunOptions timing = options;
    timing.machine.timing_only = true;
    const Result timed = evaluate_on_machine(config, reference, timing);
    if (total_of(timed) >= total_of(classic.result)) return std::nullopt;
    layout = timed.config.method.layout;
  }
  if (layout == classic.result.config.method.layout) return std::nullopt;
  return LabelledResult{classic.label + "-" + name_of(layout),
                        evaluate_on_machine(with_layout(config, layout), reference, options)};
}

}  // namespace

LabelledTime time_of(const LabelledResult& run) {
  return {run.label, total_of(run.result), step_fs_of(run.result.config)};
}

std::string which_is_faster(const LabelledTime& a, const LabelledTime& b) {
  const LabelledTime& winner = a.total <= b.total ? a : b;
  const LabelledTime& loser = a.total <= b.total ? b : a;
  const double fast = to_ns(winner.total);
  const double slow = to_ns(loser.total);
  if (const std::optional<double> fs = winner.step_fs) {
    const double most = us_per_day(*fs, winner.total), least = us_per_day(*fs, loser.total);
    if (fast == slow) return fmt::format("The {} and the {} both simulate {:.4g} µs a day.", a.label, b.label, most);
    return fmt::format("The {} simulates more: {:.4g} µs a day against the {}'s {:.4g}, which is {:.1f}% more.",
                       winner.label, most, loser.label, least, 100 * (most / least - 1));
  }
  if (fast == slow)
    return fmt::format("The {} and the {} take the same total time, {:.0f} ns.", a.label, b.label, fast);
  return fmt::format(
      "The {} has the lower total time: {:.0f} ns against the {}'s {:.0f} ns, which is {:.0f} ns or {:.1f}% less.",
      winner.label, fast, loser.label, slow, slow - fast, 100 * (slow - fast) / slow);
}

std::string verdict_lines(const Comparison& comparison) {
  std::string text;
  for (const RunPair& pair : comparison.pairs)
    text += (pair.name == "classic" ? "Three rounds against six: " : "Best against best: ") + pair.verdict() + '\n';
  const bool is_said = !comparison.pairs.empty() && comparison.pairs.back().verdict() == comparison.verdict;
  return is_said ? text : text + comparison.verdict + '\n';
}

bool has_classic_pair(const Method& method) {
  const std::vector<Solver>& solvers = method.traits.machine_solvers;
  return std::ranges::count(solvers, Solver::convolution) > 0 && std::ranges::count(solvers, Solver::fft) > 0;
}

Comparison compare_solvers(Config config, ReferenceForces& reference, EqualBudget budget,
                           const MachineOptions& options) {
  if (!has_classic_pair(method_of(config.method))) {
    throw InputError(
        "compare runs the u-series by each solver: leave method.name out, or give --error to rank all methods");
  }
  Comparison comparison;
  comparison.warnings = equalize_units(config, budget);
  const Config by_fft = with_solver(config, Solver::fft);
  resolve_for_machine(by_fft, reference.system());  // Refuses a grid that the FFT lacks before any long work.

  RunOptions run_options;
  run_options.machine = options;
  std::vector<LabelledResult>& runs = comparison.runs;
  const std::array configs{with_solver(config, Solver::convolution), by_fft};
  for (const Config& own : configs) {
    const LayoutConfig layout = classic_layout(own, reference.system(), options.progress);
    runs.push_back(
        {name_of(*own.method.solver), evaluate_on_machine(with_layout(own, layout), reference, run_options)});
  }
  std::array<std::size_t, 2> best{0, 1};
  for (const std::size_t solver : {1U, 0U}) {
    std::optional<LabelledResult> further = beyond_classic(configs[solver], runs[solver], reference, run_options);
    if (!further) continue;
    best[solver] = runs.size();
    runs.push_back(std::move(*further));
  }
  comparison.pairs = {{"classic", time_of(runs[0]), time_of(runs[1])},
                      {"best", time_of(runs[best[0]]), time_of(runs[best[1]])}};
  comparison.verdict = comparison.pairs.back().verdict();
  return comparison;
}

}  // namespace farsim
