#include "compare/compare.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "runtime/layouts.hpp"
#include "settings/keys.hpp"
#include "units/adder/adder.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

Time total_of(const Result& result) { return result.machine->record.total; }

Config with_solver(Config config, Solver solver) {
  config.method.solver = solver;
  if (is_convolution_layout(config.method.layout) != (solver == Solver::convolution))
    config.method.layout = Layout::automatic;
  return config;
}

std::optional<Layout> faster_merged_layout(Config config, ReferenceForces& reference, Time to_beat,
                                           const Progress& progress) {
  RunOptions options;
  options.machine.timing_only = true;
  options.machine.progress = progress;
  std::optional<Layout> fastest;
  for (const Layout layout : merged_layouts()) {
    config.method.layout = layout;
    try {
      const Time total = total_of(evaluate_on_machine(config, reference, options));
      if (total < to_beat) fastest = layout;
      to_beat = std::min(to_beat, total);
    } catch (const InfeasibleError&) {
      continue;  // These layouts need the most memory in one node.
    }
  }
  return fastest;
}

std::int64_t gates_of(const UnitKind& unit, const Config& config) {
  return estimate_cost(unit.shape(config)).logic_gates;
}

/// The number of multipliers that brings a convolution or FFT unit nearest to `logic_gates`. The FFT gets whole lanes.
int multipliers_for_gates(const UnitKind& unit, Config config, std::int64_t logic_gates) {
  const bool fft = &unit == &fft_unit();
  // The FFT's sizes are 1, 2, 4, 8, 12, ...
  const auto multipliers_of = [fft](int size) { return fft && size > 2 ? 4 * (size - 2) : size; };
  const auto excess = [&](int size) {
    (fft ? config.machine.units.of<FftConfig>().multipliers
         : config.machine.units.of<ConvolutionConfig>().multipliers) = multipliers_of(size);
    return gates_of(unit, config) - logic_gates;
  };
  int low = 1;
  int high = fft ? kMaxLanes / 4 + 2 : kMaxLanes;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (excess(middle) <= 0 ? low : high) = middle;
  }
  return multipliers_of(std::abs(excess(low)) <= std::abs(excess(high)) ? low : high);
}

/// Only the convolution solver needs the adder unit, so the adder counts against its budget.
std::int64_t convolution_gates(const Config& config) {
  return gates_of(convolution_unit(), config) + gates_of(adder_unit(), config);
}

std::vector<std::string> unequal_area_warnings(const Config& config) {
  const std::int64_t convolution = convolution_gates(config);
  const std::int64_t fft = gates_of(fft_unit(), config);
  if (20 * std::abs(convolution - fft) <= convolution) return {};
  return {fmt::format("whole lanes come no nearer to equal area than {} gates for the convolution and {} for the FFT",
                      convolution, fft)};
}

}  // namespace

std::vector<std::string> equalize_units(Config& config, EqualBudget budget) {
  if (budget == EqualBudget::none) return {};
  const bool convolution_set = config.user_keys.contains("machine.convolution.multipliers");
  const bool fft_set = config.user_keys.contains("machine.fft.multipliers");
  int& convolution = config.machine.units.of<ConvolutionConfig>().multipliers;
  int& fft = config.machine.units.of<FftConfig>().multipliers;
  const int asked_for = fft;
  const bool by_area = budget == EqualBudget::area;
  if (fft_set && !convolution_set) {
    const std::int64_t gates = gates_of(fft_unit(), config) - gates_of(adder_unit(), config);
    convolution = by_area ? multipliers_for_gates(convolution_unit(), config, gates) : fft;
  } else {
    fft = by_area ? multipliers_for_gates(fft_unit(), config, convolution_gates(config)) : convolution;
  }
  std::vector<std::string> warnings = by_area ? unequal_area_warnings(config) : std::vector<std::string>{};
  if (fft_set && fft != asked_for) {
    warnings.push_back(fmt::format(
        "machine.fft.multipliers is {} here and not {}, to match the convolution's budget; --equal none keeps both",
        fft, asked_for));
  }
  return warnings;
}

std::string which_is_faster(const LabelledResult& a, const LabelledResult& b) {
  const bool a_wins = total_of(a.result) <= total_of(b.result);
  const LabelledResult& winner = a_wins ? a : b;
  const LabelledResult& loser = a_wins ? b : a;
  const double fast = to_ns(total_of(winner.result));
  const double slow = to_ns(total_of(loser.result));
  if (fast == slow)
    return fmt::format("The {} and the {} take the same total time, {:.0f} ns.", a.label, b.label, fast);
  return fmt::format(
      "The {} has the lower total time: {:.0f} ns against the {}'s {:.0f} ns, which is {:.0f} ns or {:.1f}% less.",
      winner.label, fast, loser.label, slow, slow - fast, 100 * (slow - fast) / slow);
}

Comparison compare_solvers(Config config, ReferenceForces& reference, EqualBudget budget,
                           const MachineOptions& options) {
  const std::vector<Solver>& solvers = method_of(config.method).traits.machine_solvers;
  if (std::ranges::count(solvers, Solver::convolution) == 0 || std::ranges::count(solvers, Solver::fft) == 0) {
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
  runs.push_back(
      {"convolution", evaluate_on_machine(with_solver(config, Solver::convolution), reference, run_options)});
  runs.push_back({"fft", evaluate_on_machine(by_fft, reference, run_options)});
  std::size_t best_fft = 1;
  if (by_fft.method.layout == Layout::automatic) {
    if (const auto layout = faster_merged_layout(by_fft, reference, total_of(runs[1].result), options.progress)) {
      Config merged = by_fft;
      merged.method.layout = *layout;
      runs.push_back({"fft-" + name_of(*layout), evaluate_on_machine(merged, reference, run_options)});
      best_fft = 2;
    }
  }
  comparison.verdict = which_is_faster(runs[0], runs[best_fft]);
  return comparison;
}

}  // namespace farsim
