#include "io/frames.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "io/load_system.hpp"
#include "io/missing_frame.hpp"

namespace farsim {

FrameList parse_frames(const std::string& list) {
  constexpr int kMostFrames = 1'000'000;
  if (list == "all") return {};
  const auto number = [](std::string_view text) { return to_number<int>(text).value_or(-1); };
  FrameList frames;
  for (const std::string& item : split_at_commas(list)) {
    const std::size_t dash = item.find('-');
    const int first = number(item.substr(0, dash));
    const int last = dash == std::string::npos ? first : number(item.substr(dash + 1));
    if (first < 0 || last < first)
      throw InputError(
          fmt::format("--frames takes all, or numbers and rising ranges, such as 0,5,10-20, not \"{}\"", item));
    if (last - first >= kMostFrames - std::ssize(frames))
      throw InputError(fmt::format("--frames takes at most {} frames", kMostFrames));
    for (int step = 0; step <= last - first; ++step) frames.push_back(first + step);
  }
  std::ranges::sort(frames);
  frames.erase(std::unique(frames.begin(), frames.end()), frames.end());
  return frames;
}

std::vector<std::string> for_each_frame(SystemConfig config, const FrameList& frames,
                                        const std::function<void(int, System)>& visit) {
  SystemLoader loader;
  std::vector<std::string> warnings;
  for (int done = 0; frames.empty() || done < std::ssize(frames); ++done) {
    config.frame = frames.empty() ? done : frames[done];
    System frame;
    try {
      frame = loader.load(config);
    } catch (const MissingFrame& end) {
      if (!frames.empty() || done == 0) throw;
      if (dynamic_cast<const CutTrajectory*>(&end) != nullptr) warnings.emplace_back(end.what());
      break;
    }
    if (done == 0) warnings = frame.warnings;
    visit(config.frame, std::move(frame));
  }
  loader.finish();
  return warnings;
}

}  // namespace farsim
