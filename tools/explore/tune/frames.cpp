#include "tune/frames.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "evaluation/session.hpp"
#include "io/load_system.hpp"
#include "os/files.hpp"

namespace farsim {

Frames::Frames(const Config& config, FrameList numbers, const WorkOptions& options, int kept_bits)
    : config_(config), options_(options), numbers_(std::move(numbers)), kept_bits_(kept_bits) {
  for (const auto& file : {config.system.file, config.system.coordinates}) {
    if (file) refuse_pipe(*file, "the search for widths reads its frames many times");
  }
  // A missing frame is refused before any long work.
  if (numbers_.size() > 1) load_system(system_at(numbers_.back()));
  config_.system.frame = numbers_.empty() ? 0 : numbers_.front();
  System first = load_system(config_.system);
  config_ = resolve_for_machine(config_, first);
  warnings_ = first.warnings;
  watched_.try_emplace(config_.system.frame, config_, std::move(first), options_);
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
  for (auto& [number, evaluator] : watched_) worst = worse_of(worst, less_kept_bits(evaluator.measure(widths)));
  return worst;
}

WidthsTrial Frames::measure_all(const PrecisionConfig& widths, double target) {
  WidthsTrial worst = measure_watched(widths);
  std::vector<int> culprits(2, config_.system.frame);
  count_ = 0;
  warnings_ = for_each_frame(config_.system, numbers_, [&](int number, System frame) {
    ++count_;
    if (watched_.contains(number)) return;
    WorkOptions options = options_;
    options.progress = Progress(
        [&](std::string_view, double share) { options_.progress(fmt::format("checking frame {}", number), share); });
    const WidthsTrial trial = less_kept_bits(WidthsEvaluator(config_, std::move(frame), options).measure(widths));
    if (trial.error > std::max(target, worst.error)) culprits[0] = number;
    if (trial.spare_bits < std::min(0, worst.spare_bits)) culprits[1] = number;
    worst = worse_of(worst, trial);
  });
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

WidthsTrial Frames::less_kept_bits(WidthsTrial trial) const {
  trial.spare_bits -= kept_bits_;
  return trial;
}

}  // namespace farsim
