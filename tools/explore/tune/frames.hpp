#pragma once

// The frames of a trajectory that a search for widths must serve.

#include <map>
#include <string>
#include <vector>

#include "io/frames.hpp"
#include "tune/widths_evaluator.hpp"

namespace farsim {

/// The search measures only the watched frames: the first, and any on which earlier widths missed the target.
class Frames {
 public:
  /// A trial counts as an overflow unless it leaves `kept_bits` to spare. Throws InputError.
  Frames(const Config& config, FrameList numbers, const WorkOptions& options, int kept_bits = 0);

  /// The config, resolved on the first frame so that all frames have the same grid.
  const Config& config() const { return config_; }
  ReferenceForces& first_reference() { return watched_.at(config_.system.frame).reference(); }
  int count() const { return count_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  int evaluations() const;

  WidthsTrial measure_watched(const PrecisionConfig& widths);
  /// Measures every frame. If the widths fail, the frames with the largest error and the worst overflow become watched.
  WidthsTrial measure_all(const PrecisionConfig& widths, double target);

 private:
  SystemConfig system_at(int number) const;
  WidthsTrial less_kept_bits(WidthsTrial trial) const;

  Config config_;
  WorkOptions options_;
  FrameList numbers_;
  int kept_bits_;
  int count_ = 1;
  std::vector<std::string> warnings_;
  std::map<int, WidthsEvaluator> watched_;
};

}  // namespace farsim
