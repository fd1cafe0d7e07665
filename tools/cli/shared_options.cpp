#include "cli/shared_options.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>
#include <numeric>

#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "core/text.hpp"
#include "evaluation/result_json.hpp"

namespace farsim {
namespace {

std::optional<NodeId> node_named(const std::string& name, const Torus& torus) {
  if (name.size() > 16 || name.find_first_not_of("0123456789x") != std::string::npos) return std::nullopt;
  Int3 place;
  int used = 0;
  if (std::sscanf(name.c_str(), "%4dx%4dx%4d%n", &place[0], &place[1], &place[2], &used) == 3 &&
      used == std::ssize(name)) {
    const bool inside =
        std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) { return place[axis] < torus.size()[axis]; });
    return inside ? std::optional(torus.node_at(place)) : std::nullopt;
  }
  NodeId node = 0;
  const bool is_index = std::sscanf(name.c_str(), "%8d%n", &node, &used) == 1 && used == std::ssize(name);
  return is_index && node < torus.nodes() ? std::optional(node) : std::nullopt;
}

}  // namespace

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
Option threads_option() { return {"threads", "N", "threads for the double-precision reference (default: one a core)"}; }

ReferenceOptions reference_options(const Arguments& arguments, const Progress& progress) {
  return {static_cast<int>(arguments.integer("threads", 1, 1024).value_or(0)), progress};
}

std::optional<OutputFile> output_for(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) return std::nullopt;
  return std::optional<OutputFile>(std::in_place, *arguments.text(option));
}

void write_forces(OutputFile& file, const std::vector<Vec3>& forces) {
  for (const Vec3& force : forces) file.write(fmt::format("{} {} {}\n", force[0], force[1], force[2]));
  file.commit();
}

std::vector<NodeId> chosen_nodes(const Arguments& arguments, const std::string& option, const Torus& torus) {
  const std::string text = arguments.text(option).value_or("0");
  std::vector<NodeId> nodes(text == "all" ? torus.nodes() : 0);
  std::iota(nodes.begin(), nodes.end(), 0);
  if (!nodes.empty()) return nodes;
  for (const std::string& name : split_at_commas(text)) {
    const std::optional<NodeId> node = node_named(name, torus);
    if (!node) {
      throw InputError(
          fmt::format("--{}: the {} torus has no node \"{}\"; give all, or indices below {} or places such as 0x0x0, "
                      "with commas between",
                      option, to_string(torus.size()), name, torus.nodes()));
    }
    if (std::count(nodes.begin(), nodes.end(), *node) == 0) nodes.push_back(*node);
  }
  return nodes;
}

int conclude(const Verdict& verdict, const std::string& subject) {
  for (const std::string& failure : verdict.failures)
    print_error(fmt::format("farsim: {}{}{}\n", subject, subject.empty() ? "" : ": ", failure));
  return verdict.status == Status::ok ? kExitDone : kExitCheckFailed;
}

int present(const Arguments& arguments, const Result& result) {
  print(arguments.has("json") ? json_text(result_json(result)) : summary_of(result));
  return conclude(result.verdict);
}

}  // namespace farsim
