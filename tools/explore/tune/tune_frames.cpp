#include "tune/tune_frames.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evaluation/evaluate.hpp"
#include "os/files.hpp"
#include "tune/shortlist.hpp"

namespace farsim {
namespace {

constexpr int kMostSearches = 5;

/// The first frame, stretched to the longest sides of any. A tuned grid is as coarse as its method allows, and would be
/// refused in a larger cell.
System stretched_first_frame(const SystemConfig& config, const FrameList& frames) {
  std::optional<System> first;
  Vec3 longest;
  for_each_frame(config, frames, [&](int, System frame) {
    for (int axis : kAxes) longest[axis] = std::max(longest[axis], frame.cell ? frame.cell->lengths()[axis] : 0);
    if (!first) first = std::move(frame);
  });
  if (!first->cell || !first->cell->is_rectangular() || first->cell->lengths() == longest) return *first;
  const Cell cell = Cell::rectangular(longest);
  for (Vec3& position : first->positions) position = cell.cartesian(first->cell->fractional(position));
  first->cell = cell;
  return *first;
}

}  // namespace

TunedOnFrames tune_on_frames(const Config& config, double target, const FrameList& frames, const WorkOptions& options) {
  for (const auto& file : {config.system.file, config.system.coordinates}) {
    if (file) refuse_pipe(*file, "the tuner reads its frames several times");
  }
  const System sample = stretched_first_frame(config.system, frames);
  ReferenceForces reference(sample, options);
  MachineOptions machine;
  machine.progress = options.progress;
  const double goal = error_goal(config, target, sample);

  TunedOnFrames best;
  double aim = target;
  for (int search = 0; search < kMostSearches; ++search) {
    Tuned tuned = tune_method(config, aim, reference, machine);
    if (search > 0 && !tuned.meets_target) break;
    best.trajectory =
        evaluate_frames(tuned.result.config, frames, options,
                        [](const Config& own, ReferenceForces& frame) { return evaluate_on_machine(own, frame); });
    best.tuned = std::move(tuned);
    const double worst = best.trajectory.error.worst.value_or(0);
    if (!best.tuned.meets_target || worst <= goal || best.trajectory.worst.verdict.status > Status::inaccurate) break;
    aim = 0.99 * target * best.tuned.result.accuracy->errors.total.value_or(0) / worst;
  }

  Verdict& verdict = best.trajectory.worst.verdict;
  const Verdict& of_search = best.tuned.result.verdict;
  for (const std::string& warning : of_search.warnings) {
    if (std::ranges::count(verdict.warnings, warning) == 0) verdict.warnings.push_back(warning);
  }
  if (!best.tuned.meets_target) {
    verdict.fail(Status::inaccurate, of_search.failures.back());
  } else if (verdict.status == Status::ok && best.trajectory.error.worst > target) {
    verdict.fail(
        Status::inaccurate,
        fmt::format("no setting was found that meets an error of {:g} on every frame: frame {} has {:.2e}. Tune "
                    "on that frame alone to see what limits it",
                    target, best.trajectory.worst.config.system.frame, *best.trajectory.error.worst));
  }
  return best;
}

}  // namespace farsim
