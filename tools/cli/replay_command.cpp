#include "cli/present.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/recorded_run.hpp"

namespace farsim {
namespace {

int replay(const Arguments& arguments) {
  if (arguments.operands.empty()) throw InputError("replay needs files written by `farsim run --record`");
  int status = kExitDone;
  for (const std::string& path : arguments.operands) {
    const RecordedRun recorded = read_recorded_run(path);
    ReferenceForces reference(recorded.system);
    const Result result = evaluate_on_machine(recorded.config, reference);
    const std::vector<std::string> differences = differences_from(recorded, result);
    for (const std::string& difference : differences)
      print(std::string(path).append(": ").append(difference).append("\n"));
    if (differences.empty()) print(path + ": the same bits and times\n");
    const bool is_excused =
        !differences.empty() && recorded.has_other_timing_model && differences_from(recorded, result, "check.").empty();
    if (is_excused) print(path + ": the same bits; its times are from another version of the model\n");

    const bool update = arguments.has("update") && result.verdict.status == Status::ok;
    if (update) write_file_atomically(path, record_run(result, recorded.system));
    if (conclude(result.verdict, path) != kExitDone || (!update && !is_excused && !differences.empty()))
      status = kExitCheckFailed;
  }
  return status;
}

}  // namespace

Command replay_command() {
  return {"replay",
          "FILE...",
          "run recorded runs again, and compare their bits and times",
          {{"update", "", "rewrite each file with the new outcome, if the run passes its checks"}},
          {"farsim replay traces/*.json", "farsim replay --update traces/*.json"},
          replay};
}

}  // namespace farsim
