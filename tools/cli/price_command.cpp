#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/shared_options.hpp"
#include "cli/silicon_summary.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/silicon_fields.hpp"
#include "os/files.hpp"

namespace farsim {
namespace {

/// The results in what a command has printed with --json, or in a sweep's file of a point.
std::vector<Json*> results_in(Json& document) {
  if (document.contains("result")) return {&document["result"]};
  if (!document.contains("runs") || !document["runs"].is_array()) return {&document};
  std::vector<Json*> results;
  for (Json& run : document["runs"]) results.push_back(&run);
  return results;
}

int price(const Arguments& arguments) {
  if (arguments.operands.size() != 1 || !arguments.has("process"))
    throw InputError("price needs one result's file and a process, as in `farsim price run.json --process n7`");
  Config config = default_config();
  set_value(config, "machine.process", *arguments.text("process"));
  const Process& process = *config.machine.process;

  const std::string& file = arguments.operands.front();
  constexpr int kDeepest = 32;  // Printing a document recurses.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) { return depth < kDeepest; };
  Json document = Json::parse(read_text(file), is_shallow, false);
  if (!document.is_object()) throw InputError(file + " is not a result: write one with `farsim run --json`");
  std::string summary;
  std::vector<std::string> warnings;
  for (Json* result : results_in(document)) {
    try {
      const Silicon silicon = price_again(*result, process);
      if (const Json label = result->value("label", Json()); label.is_string()) summary += headed("Run", label);
      summary += silicon_lines(silicon, process);
    } catch (const InputError& error) {
      throw InputError(fmt::format("cannot price {}: {}", file, error.what()));
    }
    for (const std::string warning : (*result)["check"]["warnings"]) {
      if (is_clock_warning(warning)) warnings.push_back(warning);
    }
  }
  print(arguments.has("json") ? json_text(document) : summary);
  print_warnings(warnings);
  return kExitDone;
}

}  // namespace

Command price_command() {
  return {"price",
          "RESULT.json --process NAME",
          "a stored result's area, clock and energy in another process",
          {{"process", "NAME", "what machine.process takes: n40, n16, n7 or a TOML file"}, json_option()},
          {"farsim price run.json --process n7"},
          price};
}

}  // namespace farsim
