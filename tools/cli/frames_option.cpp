#include "cli/frames_option.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/present.hpp"
#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"

namespace farsim {
namespace {

std::string error_line(const char* name, const Tally& error) {
  if (!error.worst) return "";
  return headed("",
                fmt::format("{} error: mean {}, worst {}", name, error_text(error.mean()), error_text(error.worst)));
}

std::string frames_lines(const TrajectoryResult& all) {
  std::string text =
      headed("Frames", fmt::format("{}, of which {} failed a check; the worst, above, is frame {}",
                                   with_commas(all.count), with_commas(all.failed), all.worst.config.system.frame));
  text += error_line("total", all.error) + error_line("arithmetic", all.arithmetic_error);
  if (all.total_ns.worst)
    text += headed("", fmt::format("time: mean {:.1f} ns, worst {:.1f} ns", *all.total_ns.mean(), *all.total_ns.worst));
  if (all.least_spare_bits) text += headed("", fmt::format("headroom: at least {} spare bits", *all.least_spare_bits));
  return text;
}

}  // namespace

Option frames_option() {
  return {"frames", "LIST", "all, or such as 0,5,10-20: gives the worst frame, the mean and the least headroom"};
}

std::optional<FrameList> chosen_frames(const Arguments& arguments) {
  if (!arguments.has("frames")) return std::nullopt;
  for (const std::string option : {"forces", "record", "report", "trace", "rtl"}) {
    if (arguments.has(option))
      throw InputError("--" + option + " takes one frame: leave out --frames, and choose the frame with system.frame");
  }
  return parse_frames(*arguments.text("frames"));
}

int present(const Arguments& arguments, const TrajectoryResult& trajectory) {
  print(arguments.has("json") ? json_text(trajectory_json(trajectory))
                              : summary_of(trajectory.worst) + '\n' + frames_lines(trajectory));
  return conclude(trajectory.worst.verdict);
}

}  // namespace farsim
