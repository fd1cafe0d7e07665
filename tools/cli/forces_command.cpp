#include "cli/frames_option.hpp"
#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "evaluation/evaluate.hpp"

namespace farsim {
namespace {

int forces(const Arguments& arguments) {
  const Config config = load_config(config_sources(arguments));
  const std::optional<FrameList> frames = chosen_frames(arguments);
  std::optional<OutputFile> file = output_for(arguments, "forces");
  const WorkOptions reference_settings = work_options(arguments, terminal_progress());
  if (frames) return present(arguments, evaluate_frames(config, *frames, reference_settings, evaluate_reference));
  const System system = read_system(config, SystemUse::host);
  ReferenceForces reference(system, reference_settings);
  const Result result = evaluate_reference(config, reference);
  if (file) write_forces(*file, result.accuracy->total.forces);
  return present(arguments, result);
}

}  // namespace

Command forces_command() {
  return {"forces",
          "[CONFIG.toml...]",
          "the double-precision reference alone, by any method",
          with_config_options({forces_option(), frames_option(), threads_option()}),
          {"farsim forces --system water.xyz --set method.name=ewald --forces exact.txt",
           "farsim forces --set method.name=spme --json"},
          forces};
}

}  // namespace farsim
