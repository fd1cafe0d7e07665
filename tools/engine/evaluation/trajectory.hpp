#pragma once

// One config on many frames: what --frames does.

#include "evaluation/result_json.hpp"
#include "io/frames.hpp"

namespace farsim {

/// One figure over the frames that have it.
struct Tally {
  int count = 0;
  double sum = 0;
  std::optional<double> worst;

  void add(const std::optional<double>& value);
  std::optional<double> mean() const { return count > 0 ? std::optional(sum / count) : std::nullopt; }
};

struct TrajectoryResult {
  /// The frame with the worst status, then the largest error, then the longest time. Its config names that frame.
  Result worst;
  int count = 0;
  int failed = 0;
  Tally error;
  Tally arithmetic_error;
  Tally total_ns;
  std::optional<int> least_spare_bits;
};

using FrameEvaluator = std::function<Result(const Config&, ReferenceForces&)>;

/// The first frame resolves the method's open keys and the layout for all. Memory does not grow with the frames.
TrajectoryResult evaluate_frames(Config config, const FrameList& frames, const WorkOptions& options,
                                 const FrameEvaluator& evaluate);

/// The worst frame's document, with the object `frames`.
Json trajectory_json(const TrajectoryResult& trajectory);

}  // namespace farsim
