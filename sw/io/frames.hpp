#pragma once

// The frames of a trajectory, one after another.

#include <functional>
#include <string>
#include <vector>

#include "config/system_config.hpp"
#include "core/system.hpp"

namespace farsim {

/// Rising numbers of frames. An empty list stands for all that the file has.
using FrameList = std::vector<int>;

/// Parses "all", or a list such as "0,5,10-20". Throws InputError.
FrameList parse_frames(const std::string& list);

/// Loads each frame in one pass over the files, and keeps none. Returns the first frame's warnings, and one more if
/// the list is empty and the trajectory was cut short.
std::vector<std::string> for_each_frame(SystemConfig config, const FrameList& frames,
                                        const std::function<void(int number, System frame)>& visit);

}  // namespace farsim
