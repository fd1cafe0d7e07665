#pragma once

// What `farsim tune --error --frames` does.

#include "evaluation/trajectory.hpp"
#include "tune/tune.hpp"

namespace farsim {

struct TunedOnFrames {
  Tuned tuned;                  ///< The last search.
  TrajectoryResult trajectory;  ///< Its setting on each frame. The verdict fails unless all meet the target.
};

/// Tunes on one frame, runs the setting on all, and searches again for a lower error if some frame misses.
TunedOnFrames tune_on_frames(const Config& config, double target, const FrameList& frames, const WorkOptions& options);

}  // namespace farsim
