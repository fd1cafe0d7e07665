#include "tune/frames.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/errors.hpp"
#include "core/text.hpp"
#include "evaluation/session.hpp"
#include "io/missing_frame.hpp"
#include "os/files.hpp"

namespace farsim {
namespace {

WidthsTrial worse_of(const WidthsTrial& a, const WidthsTrial& b) {
  return {a.widths, std::max(a.error, b.error), std::min(a.spare_bits, b.spare_bits)};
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

Frames::Frames(const Config& config, std::vector<int> numbers, const ReferenceOptions& options)
    : config_(config), options_(options), numbers_(std::move(numbers)), to_the_end_(numbers_.empty()) {
  for (const auto& file : {config.system.file, config.system.coordinates}) {
    if (file) refuse_pipe(*file, "the search for widths reads its frames many times");
  }
  if (to_the_end_) numbers_.push_back(0);
  // A missing frame is refused before any long work.
  if (const int last = std::ranges::max(numbers_); last != numbers_.front()) load_system(system_at(last));
  config_.system.frame = numbers_.front();
  System first = load_system(config_.system);
  config_ = resolve_for_machine(config_, first);
  watched_.try_emplace(numbers_.front(), config_, std::move(first), options_);
}

int Frames::evaluations() const {
  int total = 0;
  for (const auto& [number, evaluator] : watched_) total += evaluator.evaluations();
  return total;
}

WidthsTrial Frames::measure_watched(const PrecisionConfig& widths) {
  // How many evaluations it will take is not known, so the bar only approaches its end.
  options_.progress("searching the widths", evaluations() / (evaluations() + 100.0));
  WidthsTrial worst{widths, 0, std::numeric_limits<int>::max()};
  for (auto& [number, evaluator] : watched_) worst = worse_of(worst, evaluator.measure(widths));
  return worst;
}

WidthsTrial Frames::measure_all(const PrecisionConfig& widths, double target) {
  WidthsTrial worst = measure_watched(widths);
  std::vector<int> culprits(2, numbers_.front());
  const auto measure = [&](int number, System frame) {
    ReferenceOptions options = options_;
    options.progress = Progress(
        [&](std::string_view, double share) { options_.progress(fmt::format("checking frame {}", number), share); });
    const WidthsTrial trial = WidthsEvaluator(config_, std::move(frame), options).measure(widths);
    if (trial.error > std::max(target, worst.error)) culprits[0] = number;
    if (trial.spare_bits < std::min(0, worst.spare_bits)) culprits[1] = number;
    worst = worse_of(worst, trial);
  };
  // Loading the first frame has checked the whole of a gzip file, so this pass need not finish.
  SystemLoader loader;
  for (const int number : numbers_) {
    if (!watched_.contains(number)) measure(number, loader.load(system_at(number)));
  }
  while (std::optional<System> frame = find_next_frame(loader)) measure(numbers_.back(), std::move(*frame));
  for (const int number : culprits) {
    if (!watched_.contains(number)) watched_.try_emplace(number, config_, load_system(system_at(number)), options_);
  }
  return worst;
}

SystemConfig Frames::system_at(int number) const {
  SystemConfig system = config_.system;
  system.frame = number;
  return system;
}

std::optional<System> Frames::find_next_frame(SystemLoader& loader) {
  if (!to_the_end_) return std::nullopt;
  try {
    System frame = loader.load(system_at(count()));
    numbers_.push_back(count());
    return frame;
  } catch (const MissingFrame&) {
    to_the_end_ = false;
    return std::nullopt;
  }
}

}  // namespace farsim
