#pragma once

// The frames of a trajectory that a search for widths must serve.

#include <map>
#include <string>
#include <vector>

#include "io/load_system.hpp"
#include "tune/widths_evaluator.hpp"

namespace farsim {

/// Parses a list such as "0,5,10-20". Throws InputError.
std::vector<int> parse_frames(const std::string& list);

/// The search measures only the watched frames: the first, and any on which earlier widths missed the target.
class Frames {
 public:
  /// If `numbers` is empty, takes every frame of the file. Throws InputError.
  Frames(const Config& config, std::vector<int> numbers, const ReferenceOptions& options);

  /// The config, resolved on the first frame so that all frames have the same grid.
  const Config& config() const { return config_; }
  ReferenceForces& first_reference() { return watched_.at(numbers_.front()).reference(); }
  int count() const { return static_cast<int>(numbers_.size()); }
  int evaluations() const;

  WidthsTrial measure_watched(const PrecisionConfig& widths);
  /// Measures every frame. If the widths fail, the frames with the largest error and the worst overflow become watched.
  WidthsTrial measure_all(const PrecisionConfig& widths, double target);

 private:
  SystemConfig system_at(int number) const;
  /// Loads the frame after those found so far, and adds it to the list. Empty at the end of the file.
  std::optional<System> find_next_frame(SystemLoader& loader);

  Config config_;
  ReferenceOptions options_;
  std::vector<int> numbers_;
  bool to_the_end_;
  std::map<int, WidthsEvaluator> watched_;
};

}  // namespace farsim
