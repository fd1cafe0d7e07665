#pragma once

// --frames, for `run`, `forces` and `tune`.

#include "cli/command.hpp"
#include "evaluation/trajectory.hpp"

namespace farsim {

Option frames_option();

/// Empty without the option. Refuses the options that keep one frame's output.
std::optional<FrameList> chosen_frames(const Arguments& arguments);

/// Prints the worst frame and the figures over all, and concludes.
int present(const Arguments& arguments, const TrajectoryResult& trajectory);

}  // namespace farsim
