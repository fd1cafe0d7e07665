#include "tune/widths.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/errors.hpp"
#include "settings/keys.hpp"
#include "tune/frames.hpp"

namespace farsim {
namespace {

/// An assumed price, since the cell library has no memories. Without one, a table of any size would be free.
constexpr double kGatesPerMemoryBit = 0.25;

/// The error of rounded taps comes from a few long waves, so it scatters more from frame to frame than the total.
constexpr double kUsualMargin = 0.25;

/// Tries each of the user's widths with all others at their largest.
std::string what_limits(WidthsSpace space, const Config& config, const Plan& plan, double target) {
  const auto widest_but = [&](Width kept) {
    space.free.clear();
    for (const WidthKey& key : kWidthKeys) {
      if (key.width != kept) space.free.push_back(key.width);
    }
    return widest_trial(space);
  };
  std::vector<std::string> alone;
  std::vector<std::string> together;
  const double floor = widest_but(nullptr).error;
  for (const WidthKey& key : kWidthKeys) {
    if (!config.user_keys.contains(key.name)) continue;
    const WidthsTrial trial = widest_but(key.width);
    const std::string setting = fmt::format("{} = {}", key.name, config.precision.*key.width);
    if (!trial.meets(std::max(target, 2 * floor))) alone.push_back(setting);
    if (key.width != &PrecisionConfig::twiddle_bits || plan.uses_fft()) together.push_back(setting);
  }
  if (!alone.empty()) return fmt::format("{}, which you set", fmt::join(alone, " and "));
  if (floor > target) return "the largest widths that [precision] allows";
  return fmt::format("your settings together: {}", fmt::join(together, ", "));
}

}  // namespace

double node_area(const Config& config, const Plan& plan) {
  const Schedule on_one_node = compile(plan, Torus({1, 1, 1}), plan.uses_fft() ? Layout::single : Layout::batched);
  const NodeCost cost = node_cost(config, units_used_by(*on_one_node.program));
  return static_cast<double>(cost.logic_gates()) + kGatesPerMemoryBit * static_cast<double>(cost.memory_bits());
}

TunedWidths tune_widths(Config config, double target, std::vector<int> frames, const WorkOptions& options) {
  // The tuned config must pass its own check.
  double& limit = config.check.max_arithmetic_error;
  if (config.user_keys.contains("check.max_arithmetic_error")) target = std::min(target, limit);
  limit = std::max(limit, target);
  if (frames.empty() && config.user_keys.contains("system.frame")) frames.push_back(config.system.frame);
  const double margin = config.tune.margin.value_or(kUsualMargin);
  const double goal = target / (1 + margin);
  const bool keeps_a_bit = margin > 0 && !config.user_keys.contains("precision.headroom_bits");
  Frames given(config, std::move(frames), options, keeps_a_bit ? 1 : 0);
  config = given.config();
  const Plan plan = plan_for(config, given.first_reference().system());

  WidthsSpace space{config.precision, open_widths(config, plan.uses_fft()),
                    [&](const PrecisionConfig& widths) { return given.measure_watched(widths); },
                    [&, sized = config](const PrecisionConfig& widths) mutable {
                      sized.precision = widths;
                      return node_area(sized, plan);
                    }};
  if (space.free.empty())
    throw InputError("every width is set, so none is left to search: take keys out of [precision]");

  // Each round whose widths fail on some frame adds that frame to those that the search measures.
  WidthsTrial chosen;
  for (bool settled = false; !settled;) {
    chosen = widest_trial(space);
    if (chosen.overflows()) chosen = given.measure_watched(config.precision);
    if (chosen.overflows()) break;
    constexpr double kNearlyBest = 1.01;
    const double reachable = chosen.meets(goal) ? goal : chosen.meets(target) ? target : kNearlyBest * chosen.error;
    chosen = given.measure_all(least_area_trial(space, chosen, reachable).widths, reachable);
    settled = chosen.meets(reachable);
  }

  config.precision = chosen.widths;
  RunOptions run;
  run.machine.progress = options.progress;
  TunedWidths tuned{evaluate_on_machine(config, given.first_reference(), run), chosen.error, given.count(),
                    given.evaluations(), given.warnings()};
  if (chosen.overflows()) {
    tuned.result.verdict.fail(Status::overflow,
                              fmt::format("values overflow even at the largest widths: the limit is {}",
                                          what_limits(space, config, plan, target)));
  } else if (chosen.error > target) {
    tuned.result.verdict.fail(Status::inaccurate,
                              fmt::format("no widths meet an arithmetic error of {:g}: the best found is {:.3g}, and "
                                          "the limit is {}",
                                          target, chosen.error, what_limits(space, config, plan, target)));
  } else if (chosen.error > goal) {
    tuned.result.verdict.warnings.emplace_back(
        "no widths leave tune.margin to spare, so other frames may miss the target");
  }
  return tuned;
}

}  // namespace farsim
