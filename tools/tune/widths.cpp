#include "tune/widths.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "config/parameter.hpp"
#include "config/write.hpp"
#include "core/text.hpp"
#include "io/load_system.hpp"
#include "io/missing_frame.hpp"
#include "tune/widths_meter.hpp"

namespace farsim {
namespace {

/// Assumed: the library has no memories. Without a price on them, a table of any size would be free.
constexpr double kGatesPerMemoryBit = 0.25;

WidthsTrial worse_of(const WidthsTrial& a, const WidthsTrial& b) {
  return {a.widths, std::max(a.error, b.error), std::min(a.spare_bits, b.spare_bits)};
}

/// The search sees only the first frame, and those that have failed one of its answers.
class Frames {
 public:
  Frames(const Config& config, std::vector<int> numbers, const ReferenceOptions& options)
      : config_(config), options_(options), numbers_(std::move(numbers)), to_the_end_(numbers_.empty()) {
    for (const auto& file : {config.system.file, config.system.coordinates}) {
      if (file && std::filesystem::is_other(*file))
        throw InputError(*file + " is a pipe, but the search for widths reads its frames many times: give a file");
    }
    if (to_the_end_) numbers_.push_back(0);
    // A missing frame is refused before any long work.
    if (const int last = std::ranges::max(numbers_); last != numbers_.front()) load(last);
    config_.system.frame = numbers_.front();
    System first = load(numbers_.front());
    config_ = resolve_for_machine(config_, first);
    watched_.try_emplace(numbers_.front(), config_, std::move(first), options_);
  }

  /// Resolved on the first frame, so that all have one grid.
  const Config& config() const { return config_; }
  Yardstick& first_yardstick() { return watched_.at(numbers_.front()).yardstick(); }
  int count() const { return static_cast<int>(numbers_.size()); }
  int evaluations() const {
    int total = 0;
    for (const auto& [number, meter] : watched_) total += meter.evaluations();
    return total;
  }

  WidthsTrial measure_watched(const PrecisionConfig& widths) {
    // How many evaluations it will take is not known, so the bar only approaches its end.
    options_.progress("searching the widths", evaluations() / (evaluations() + 100.0));
    WidthsTrial worst{widths, 0, std::numeric_limits<int>::max()};
    for (auto& [number, meter] : watched_) worst = worse_of(worst, meter.measure(widths));
    return worst;
  }

  /// If that misses the target, the frames with the largest error and the least room are watched from now on.
  WidthsTrial measure_all(const PrecisionConfig& widths, double target) {
    WidthsTrial worst = measure_watched(widths);
    std::vector<int> culprits(2, numbers_.front());
    for (std::size_t i = 0; i < numbers_.size() || find_next_frame(); ++i) {
      const int number = numbers_[i];
      if (watched_.contains(number)) continue;
      ReferenceOptions options = options_;
      options.progress = Progress(
          [&](std::string_view, double share) { options_.progress(fmt::format("checking frame {}", number), share); });
      const WidthsTrial trial = WidthsMeter(config_, load(number), options).measure(widths);
      if (trial.error > std::max(target, worst.error)) culprits[0] = number;
      if (trial.spare_bits < std::min(0, worst.spare_bits)) culprits[1] = number;
      worst = worse_of(worst, trial);
    }
    for (const int number : culprits) {
      if (!watched_.contains(number)) watched_.try_emplace(number, config_, load(number), options_);
    }
    return worst;
  }

 private:
  System load(int number) const {
    SystemConfig system = config_.system;
    system.frame = number;
    return load_system(system);
  }

  bool find_next_frame() {
    if (!to_the_end_) return false;
    try {
      load(count());
      numbers_.push_back(count());
    } catch (const MissingFrame&) {
      to_the_end_ = false;
    }
    return to_the_end_;
  }

  Config config_;
  ReferenceOptions options_;
  std::vector<int> numbers_;
  bool to_the_end_;
  std::map<int, WidthsMeter> watched_;
};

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

std::vector<int> parse_frames(const std::string& list) {
  constexpr int kMostFrames = 1'000'000;
  const auto number = [](std::string_view text) { return to_number<int>(text).value_or(-1); };
  std::vector<int> frames;
  for (const std::string& item : split_at_commas(list)) {
    const std::size_t dash = item.find('-');
    const int first = number(item.substr(0, dash));
    const int last = dash == std::string::npos ? first : number(item.substr(dash + 1));
    if (first < 0 || last < first)
      throw InputError(fmt::format("--frames takes numbers and rising ranges, such as 0,5,10-20, not \"{}\"", item));
    if (last - first >= kMostFrames - std::ssize(frames))
      throw InputError(fmt::format("--frames takes at most {} frames", kMostFrames));
    for (int step = 0; step <= last - first; ++step) frames.push_back(first + step);
  }
  std::ranges::sort(frames);
  frames.erase(std::unique(frames.begin(), frames.end()), frames.end());
  return frames;
}

double node_area(const Config& config, const Plan& plan) {
  std::vector units{UnitKind::spread, UnitKind::interpolate, plan.uses_fft() ? UnitKind::fft : UnitKind::convolution};
  if (plan.remove_mean) units.push_back(UnitKind::adder);
  const NodeCost cost = node_cost(config, units);
  return static_cast<double>(cost.logic_gates()) + kGatesPerMemoryBit * static_cast<double>(cost.memory_bits());
}

TunedWidths tune_widths(Config config, double target, std::vector<int> frames, const ReferenceOptions& options) {
  // The tuned config must pass its own check.
  double& limit = config.check.max_arithmetic_error;
  if (config.user_keys.contains("check.max_arithmetic_error")) target = std::min(target, limit);
  limit = std::max(limit, target);
  if (frames.empty() && config.user_keys.contains("system.frame")) frames.push_back(config.system.frame);
  Frames given(config, std::move(frames), options);
  config = given.config();
  const Plan plan = plan_for(config, given.first_yardstick().system());

  WidthsSpace space{config.precision,
                    {},
                    [&](const PrecisionConfig& widths) { return given.measure_watched(widths); },
                    [&, sized = config](const PrecisionConfig& widths) mutable {
                      sized.precision = widths;
                      return node_area(sized, plan);
                    }};
  for (const WidthKey& key : kWidthKeys) {
    const bool unused = key.width == &PrecisionConfig::twiddle_bits && !plan.uses_fft();
    if (!unused && !config.user_keys.contains(key.name)) space.free.push_back(key.width);
  }
  if (space.free.empty())
    throw InputError("every width is set, so none is left to search: take keys out of [precision]");

  // Each round that fails adds a frame to those that the search sees.
  WidthsTrial chosen;
  for (bool settled = false; !settled;) {
    chosen = widest_trial(space);
    if (chosen.overflows()) chosen = given.measure_watched(config.precision);
    if (chosen.overflows()) break;
    constexpr double kNearlyBest = 1.01;
    const double reachable = chosen.meets(target) ? target : kNearlyBest * chosen.error;
    chosen = given.measure_all(least_area_trial(space, chosen, reachable).widths, reachable);
    settled = chosen.meets(reachable);
  }

  config.precision = chosen.widths;
  RunOptions run;
  run.machine.progress = options.progress;
  TunedWidths tuned{evaluate_on_machine(config, given.first_yardstick(), run), chosen.error, given.count(),
                    given.evaluations()};
  if (chosen.overflows()) {
    tuned.result.verdict.fail(Status::overflow,
                              fmt::format("values overflow even at the largest widths: the limit is {}",
                                          what_limits(space, config, plan, target)));
  } else if (chosen.error > target) {
    tuned.result.verdict.fail(Status::inaccurate,
                              fmt::format("no widths meet an arithmetic error of {:g}: the best found is {:.3g}, and "
                                          "the limit is {}",
                                          target, chosen.error, what_limits(space, config, plan, target)));
  }
  return tuned;
}

std::string widths_as_toml(const Config& config) {
  return config_as_toml(config, Comments::none,
                        [](const Parameter& parameter) { return parameter.key.starts_with("precision."); });
}

}  // namespace farsim
