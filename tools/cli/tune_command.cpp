#include <fmt/core.h>

#include "cli/frames_option.hpp"
#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "settings/write.hpp"
#include "tune/tune_frames.hpp"
#include "tune/widths.hpp"

namespace farsim {
namespace {

std::string method_as_toml(const Config& config) {
  return config_as_toml(config, Comments::none, [&](const Parameter& parameter) {
    return parameter.key.starts_with("method.") && !is_at_default(parameter, config);
  });
}

std::string widths_as_toml(const Config& config) {
  return config_as_toml(config, Comments::none,
                        [](const Parameter& parameter) { return parameter.key.starts_with("precision."); });
}

const Verdict& verdict_of(const Result& result) { return result.verdict; }
const Verdict& verdict_of(const TrajectoryResult& trajectory) { return trajectory.worst.verdict; }

/// Only a result that passed its checks has its `file` written, and is followed by its `settings`.
int deliver(const Arguments& arguments, std::optional<OutputFile>& out, const auto& result, const std::string& file,
            const std::string& settings) {
  const bool passed = verdict_of(result).status == Status::ok;
  if (out && passed) {
    out->write(file);
    out->commit();
  }
  const int status = present(arguments, result);
  if (passed && !arguments.has("json")) print(settings);
  return status;
}

int tune_arithmetic(const Arguments& arguments, double target) {
  if (arguments.has("error"))
    throw InputError("give --error or --arithmetic-error, not both: tune the method first, and then its widths");
  const FrameList frames = chosen_frames(arguments).value_or(FrameList{});
  Config config = load_config(config_sources(arguments));
  if (arguments.has("frames")) config.user_keys.erase("system.frame");
  std::optional<OutputFile> out = output_for(arguments, "out");
  const TunedWidths tuned = tune_widths(config, target, frames, work_options(arguments, terminal_progress()));
  print_warnings(tuned.warnings);
  return deliver(
      arguments, out, tuned.result, tuned_file(tuned.result.config),
      fmt::format(
          "\n# The least area found in {} evaluations. The arithmetic error is at most {:.3g} on {} frame{}.\n{}",
          tuned.evaluations, tuned.worst_error, tuned.frames, tuned.frames == 1 ? "" : "s",
          widths_as_toml(tuned.result.config)));
}

int tune(const Arguments& arguments) {
  if (const auto target = arguments.number("arithmetic-error", kLeastTargetError, kMostTargetError))
    return tune_arithmetic(arguments, *target);
  const std::optional<double> target = arguments.number("error", kLeastTargetError, kMostTargetError);
  if (!target) throw InputError("tune needs a target, such as --error 1e-3 or --arithmetic-error 1e-5");
  const Config config = load_config(config_sources(arguments));
  std::optional<OutputFile> out = output_for(arguments, "out");
  MachineOptions options;
  options.progress = terminal_progress();
  const WorkOptions reference_settings = work_options(arguments, options.progress);
  const auto deliver_method = [&](const Tuned& tuned, const auto& result) {
    return deliver(arguments, out, result, tuned_file(tuned.result.config, {"precision.", "system.frame"}),
                   fmt::format("\n# The fastest of {} settings that meet an error of {:g}, by {} timed runs.\n{}",
                               tuned.candidates, *target, tuned.timed_runs, method_as_toml(tuned.result.config)));
  };
  if (const std::optional<FrameList> frames = chosen_frames(arguments)) {
    const TunedOnFrames found = tune_on_frames(config, *target, *frames, reference_settings);
    return deliver_method(found.tuned, found.trajectory);
  }
  const System system = read_system(config, SystemUse::search);
  ReferenceForces reference(system, reference_settings);
  const Tuned tuned = tune_method(config, *target, reference, options);
  return deliver_method(tuned, tuned.result);
}

}  // namespace

Command tune_command() {
  return {"tune",
          "[CONFIG.toml...]",
          "the fastest parameters, or the smallest widths, that meet an error",
          with_config_options(
              {{"error", "E", "the most that error.total may be; keys that you set stay fixed"},
               {"arithmetic-error", "E", "in its place: the widths of least area whose error.arithmetic is at most E"},
               {"frames", "LIST",
                "that must meet it: all, or such as 0,5,10-20 (default: system.frame, but all for widths unless you "
                "set that)"},
               {"out", "FILE", "write the tuned config, for `farsim run FILE`"},
               threads_option()}),
          {"farsim tune --error 1e-3 --out tuned.toml", "farsim tune --error 1e-4 --set method.name=spme",
           "farsim tune --arithmetic-error 1e-5 --system run.xyz --frames 0-9"},
          tune};
}

}  // namespace farsim
