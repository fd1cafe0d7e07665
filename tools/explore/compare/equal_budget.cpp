// Sizing one solver's unit to match the other's.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "compare/compare.hpp"
#include "evaluation/silicon_fields.hpp"
#include "units/adder/adder.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

/// The FFT's unit, unless the user has set only that one's size.
bool resizes_fft(const Config& config) {
  return config.user_keys.contains("machine.convolution.multipliers") ||
         !config.user_keys.contains("machine.fft.multipliers");
}

int& multipliers_of(Config& config, bool of_fft) {
  OwnSettings& units = config.machine.units;
  return of_fft ? units.of<FftConfig>().multipliers : units.of<ConvolutionConfig>().multipliers;
}

/// The multipliers with which a figure that grows with them comes nearest to `wanted`. The FFT gets whole lanes.
int multipliers_for(Config config, bool of_fft, double wanted, const std::function<double(const Config&)>& figure) {
  // The FFT's sizes are 1, 2, 4, 8, 12, ...
  const auto multipliers = [of_fft](int size) { return of_fft && size > 2 ? 4 * (size - 2) : size; };
  const auto excess = [&](int size) {
    multipliers_of(config, of_fft) = multipliers(size);
    return figure(config) - wanted;
  };
  const int most = of_fft ? kMaxLanes / 4 + 2 : kMaxLanes;
  int low = 1;
  int high = 2;
  while (high < most && excess(high) <= 0) high = std::min(most, 4 * (low = high));
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (excess(middle) <= 0 ? low : high) = middle;
  }
  return multipliers(std::abs(excess(low)) <= std::abs(excess(high)) ? low : high);
}

/// What a solver adds to a node. Only the convolution needs the adder unit, so that counts against its budget.
double solver_mm2(const Config& config, bool of_fft) {
  std::vector<const UnitKind*> units{&spread_unit(), &interpolate_unit()};
  const auto mm2 = [&] { return priced(node_counts(config, units), *config.machine.process).mm2; };
  const double without = mm2();
  units.push_back(of_fft ? &fft_unit() : &convolution_unit());
  if (!of_fft) units.push_back(&adder_unit());
  return mm2() - without;
}

/// Returns a warning if that overrides the user's setting.
std::vector<std::string> resize(Config& config, int multipliers) {
  const bool of_fft = resizes_fft(config);
  const int asked_for = std::exchange(multipliers_of(config, of_fft), multipliers);
  if (!of_fft || !config.user_keys.contains("machine.fft.multipliers") || asked_for == multipliers) return {};
  return {fmt::format(
      "machine.fft.multipliers is {} here and not {}, to match the convolution's budget; --equal none keeps both",
      multipliers, asked_for)};
}

/// The runs of the best pair: by convolution, and by FFT.
std::optional<std::array<const Result*, 2>> best_pair(const Comparison& comparison) {
  const auto pair = std::ranges::find(comparison.pairs, "best", &RunPair::name);
  if (pair == comparison.pairs.end()) return std::nullopt;
  const auto run = [&](const LabelledTime& side) {
    return &std::ranges::find(comparison.runs, side.label, &LabelledResult::label)->result;
  };
  return std::array{run(pair->convolution), run(pair->fft)};
}

}  // namespace

std::vector<std::string> equalize_units(Config& config, EqualBudget budget) {
  const bool of_fft = resizes_fft(config);
  if (budget == EqualBudget::multipliers) return resize(config, multipliers_of(config, !of_fft));
  if (budget != EqualBudget::area) return {};

  const auto mm2 = [of_fft](const Config& sized) { return solver_mm2(sized, of_fft); };
  std::vector<std::string> warnings = resize(config, multipliers_for(config, of_fft, solver_mm2(config, !of_fft), mm2));
  const double convolution = solver_mm2(config, false);
  const double fft = solver_mm2(config, true);
  if (20 * std::abs(convolution - fft) > convolution) {
    warnings.insert(
        warnings.begin(),
        fmt::format(
            "whole lanes come no nearer to equal area than {:.3g} mm² for the convolution and {:.3g} for the FFT",
            convolution, fft));
  }
  return warnings;
}

Comparison at_equal_power(Config config, ReferenceForces& reference, const MachineOptions& options,
                          const std::function<Comparison(const Config&, const MachineOptions&)>& compare) {
  RunOptions timing;
  timing.machine = options;
  timing.machine.timing_only = true;
  const Comparison first = compare(config, timing.machine);
  std::vector<std::string> warnings;
  if (const auto runs = best_pair(first)) {
    const bool of_fft = resizes_fft(config);
    const auto watts = [&](const Config& sized) {
      return silicon_of(evaluate_on_machine(sized, reference, timing)).node_watts;
    };
    const double wanted = silicon_of(*(*runs)[of_fft ? 0 : 1]).node_watts;
    warnings = resize(config, multipliers_for((*runs)[of_fft ? 1 : 0]->config, of_fft, wanted, watts));
  }

  Comparison comparison = compare(config, options);
  if (const auto runs = best_pair(comparison)) {
    const double convolution = silicon_of(*(*runs)[0]).node_watts;
    const double fft = silicon_of(*(*runs)[1]).node_watts;
    if (50 * std::abs(convolution - fft) > convolution) {
      warnings.push_back(fmt::format(
          "the units' sizes come no nearer to equal power than {:.3g} W for the convolution and {:.3g} for the FFT",
          convolution, fft));
    }
  }
  comparison.warnings.insert(comparison.warnings.begin(), warnings.begin(), warnings.end());
  return comparison;
}

}  // namespace farsim
