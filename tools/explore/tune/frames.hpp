#pragma once

// The frames of a trajectory that a search for widths must serve.

#include <map>
#include <string>
#include <vector>

#include "io/load_system.hpp"
#include "tune/widths_meter.hpp"

namespace farsim {

/// "0,5,10-20". Throws InputError.
std::vector<int> parse_frames(const std::string& list);

/// The search sees only the first frame, and those that have failed one of its answers.
class Frames {
 public:
  /// With no `numbers`, every frame of the file. Throws InputError.
  Frames(const Config& config, std::vector<int> numbers, const ReferenceOptions& options);

  /// Resolved on the first frame, so that all have one grid.
  const Config& config() const { return config_; }
  ReferenceForces& first_reference() { return watched_.at(numbers_.front()).reference(); }
  int count() const { return static_cast<int>(numbers_.size()); }
  int evaluations() const;

  WidthsTrial measure_watched(const PrecisionConfig& widths);
  /// If that misses the target, the frames with the largest error and the least room are watched from now on.
  WidthsTrial measure_all(const PrecisionConfig& widths, double target);

 private:
  SystemConfig system_at(int number) const;
  /// The frame past those found so far, which it joins. None at the end.
  std::optional<System> find_next_frame(SystemLoader& loader);

  Config config_;
  ReferenceOptions options_;
  std::vector<int> numbers_;
  bool to_the_end_;
  std::map<int, WidthsMeter> watched_;
};

}  // namespace farsim
