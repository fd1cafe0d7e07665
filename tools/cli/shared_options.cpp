#include "cli/shared_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace farsim {

std::vector<Option> with_config_options(const std::vector<Option>& own) {
  std::vector<Option> options{
      {"machine", "PRESET", fmt::format("start from a preset ({}) or a TOML file", fmt::join(preset_names(), ", "))},
      {"system", "FILE", "the system's file, in any format that farsim reads"},
      {"coordinates", "FILE", "its positions, where they are in a second file"},
      {"set", "KEY=VALUE", "set any key, after all files; `farsim config` lists the keys", 0, true},
      json_option()};
  options.insert(options.end(), own.begin(), own.end());
  return options;
}

ConfigSources config_sources(const Arguments& arguments) {
  return {arguments.text("machine"), arguments.operands, arguments.text("system"), arguments.text("coordinates"),
          arguments.all("set")};
}

Option json_option() { return {"json", "", "print one JSON document, and nothing else, on standard output"}; }

Option forces_option() {
  return {"forces", "FILE", "write the total Coulomb forces, `fx fy fz` a line, in the input's order"};
}
Option timing_only_option() { return {"timing-only", "", "no payloads, arithmetic or checks; the same timing"}; }
Option threads_option() { return {"threads", "N", "threads to work on; they change no result (default: one a core)"}; }

WorkOptions work_options(const Arguments& arguments, const Progress& progress) {
  return {static_cast<int>(arguments.integer("threads", 1, 1024).value_or(0)), progress};
}

std::optional<OutputFile> output_for(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) return std::nullopt;
  return std::optional<OutputFile>(std::in_place, *arguments.text(option));
}

}  // namespace farsim
