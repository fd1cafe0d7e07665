#include "synthesis/synthesize.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "circuit/build_cache.hpp"
#include "circuit/yosys.hpp"
#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "os/tool.hpp"

namespace farsim {

std::span<const EmbeddedFile> flow_files();

namespace {

namespace fs = std::filesystem;

constexpr Tool kTimer{"sta", "opensta"};
constexpr const char* kPeriodLabel = "least period";
constexpr const char* kFo4Label = "FO4 delay";
constexpr const char* kFo4Script = "fo4.tcl";
constexpr const char* kFlattenScript = "flatten.ys";

/// What Yosys's `stat -json` says of the whole design.
struct Statistics {
  std::int64_t memory_bits = 0;
  std::map<std::string, std::int64_t> cells;
};

Statistics read_statistics(const fs::path& report) try {
  // Yosys 0.23 prints stray lines between the parts, so each is read by itself.
  const std::string text = read_text(report);
  const auto part = [&](const std::string& key) {
    std::istringstream rest(text.substr(std::min(text.find(key), text.size())));
    nlohmann::json value;
    rest.ignore(std::ssize(key)) >> value;
    return value;
  };
  const nlohmann::json design = part("\"design\":"), modules = part("\"modules\":");
  Statistics statistics{design.at("num_memory_bits"), design.at("num_cells_by_type")};
  // Later versions list a submodule's instances beside the cells within them.
  std::erase_if(statistics.cells,
                [&](const auto& cell) { return modules.contains(cell.first) || modules.contains('\\' + cell.first); });
  return statistics;
} catch (const nlohmann::json::exception& error) {
  throw InputError(fmt::format("cannot read the statistics of {}: {}", synthesis_tools(), error.what()));
}

bool is_ram(const std::string& type) {
  return type == "ram" || type.ends_with("\\ram") || type.find("\\ram\\") != std::string::npos;
}

/// Fills in the gates and the latches. It refuses any other cell that is not the library's, since that has no area.
Synthesis count_cells(const fs::path& folder, const CellLibrary& library) {
  Synthesis result;
  double area = 0;
  for (const auto& [type, count] : read_statistics(folder / "cells.json").cells) {
    if (const auto cell = library.areas.find(type); cell != library.areas.end()) {
      area += cell->second * static_cast<double>(count);
    } else if (type == "inferred_latch") {
      result.latches += count;
    } else if (!is_ram(type)) {
      throw InputError(fmt::format("Yosys left {} cells of type {} unmapped", count, type));
    }
  }
  if (area == 0) throw InputError(synthesis_tools() + " reported no cell of the library");
  result.logic_gates = std::llround(area / library.nand.area);
  return result;
}

/// The number that a script prints after its label.
double printed_ns(const std::string& printed, const std::string& label) {
  const std::size_t place = printed.find(label);
  double time = 0;
  if (place == std::string::npos || !(std::istringstream(printed.substr(place + label.size())) >> time) || time <= 0)
    throw InputError("sta found no path to time");
  return time;
}

/// Keeps what the script prints as timing.txt, if it has a time after that label.
void run_timer(const fs::path& folder, const std::string& script, const std::string& label) {
  const ToolRun run = try_tool(kTimer, {"-no_init", "-no_splash", "-exit", script}, folder);
  const std::string printed = run.err + run.out;
  // It exits 0 after an error.
  if (const std::size_t error = printed.find("Error"); error != std::string::npos || !run.succeeded)
    throw InputError("sta failed: " + first_line(printed.substr(error == std::string::npos ? 0 : error)));
  printed_ns(printed, label);
  write_files(folder, {{"timing.txt", printed}});
}

/// The scripts of flow/, with the library's own names in them.
NamedText flow_file(const EmbeddedFile& file, const CellLibrary& library) {
  const Gate& buffer = library.buffer;
  std::string text(file.text);
  boost::replace_all(text, "@BUFFER@", buffer.name);
  boost::replace_all(text, "@BUFFER_PINS@", buffer.output + ':' + buffer.input);
  boost::replace_all(text, "@INVERTER@", library.inverter.name);
  boost::replace_all(text, "@INVERTER_INPUT@", library.inverter.input);
  boost::replace_all(text, "@INVERTER_OUTPUT@", library.inverter.output);
  boost::replace_all(text, "@LOAD@", fmt::format("{:.0e}", 3 * buffer.input_femtofarads));  // About three buffers.
  return {std::string(file.name), text};
}

std::vector<NamedText> flow_inputs(const RtlSources& sources, const Design& design, const CellLibrary& library) {
  std::vector<NamedText> inputs = sources.needed_by(design.top);
  inputs.push_back({"elaborate.ys", "read_liberty -lib cells.lib\n" + elaboration_script(inputs, design)});
  inputs.push_back({"versions", synthesis_tools()});
  inputs.push_back({"cells.lib", library.text});
  for (const EmbeddedFile& file : flow_files()) {
    if (file.name != kFo4Script && file.name != kFlattenScript) inputs.push_back(flow_file(file, library));
  }
  return inputs;
}

void run_flow(const fs::path& folder, const CellLibrary& library) {
  run_tool(kYosys, {"-q", "elaborate.ys", "synthesize.ys"}, folder);
  read_statistics(folder / "memory.json");  // So that the cache never keeps what cannot be read.
  if (count_cells(folder, library).latches == 0) {
    // Newer versions of Yosys write a word that OpenSTA 2.0 does not know, and that means nothing to gates.
    write_files(folder, {{"netlist.v", boost::replace_all_copy(read_text(folder / "netlist.v"), " signed ", " ")}});
    run_timer(folder, "time.tcl", kPeriodLabel);
  }
  fs::remove(folder / "netlist.v");
}

}  // namespace

std::string synthesis_tools() {
  static const std::string versions =
      first_line(run_tool(kYosys, {"-V"})) + ", OpenSTA " + first_line(run_tool(kTimer, {"-version"}));
  return versions;
}

std::string abc_script() {
  std::istringstream lines(std::string(find_file(flow_files(), "map.abc")->text));
  std::string script;
  for (std::string line; std::getline(lines, line);) script += (script.empty() ? "" : "; ") + line;
  return script;
}

std::string mapped_netlist(const RtlSources& sources, const Design& design, const CellLibrary& library) {
  std::vector<NamedText> inputs = flow_inputs(sources, design, library);
  inputs.push_back(flow_file(*find_file(flow_files(), kFlattenScript), library));
  const fs::path kept = cached_build("netlist-" + design.top, inputs, [&](const fs::path& folder) {
    fmt::print(stderr, "Synthesizing {} from {}\n", design.top, sources.origin());
    run_tool(kYosys, {"-q", "elaborate.ys", "synthesize.ys", kFlattenScript}, folder);
    fs::remove(folder / "netlist.v");
  });
  return read_text(kept / "flat.json");
}

double fo4_ns(const CellLibrary& library) {
  const std::vector<NamedText> inputs{flow_file(*find_file(flow_files(), kFo4Script), library),
                                      {"versions", synthesis_tools()},
                                      {"cells.lib", library.text}};
  const fs::path reports =
      cached_build("fo4", inputs, [](const fs::path& folder) { run_timer(folder, kFo4Script, kFo4Label); });
  return printed_ns(read_text(reports / "timing.txt"), kFo4Label);
}

Synthesis synthesize(const RtlSources& sources, const Design& design, const CellLibrary& library) {
  const std::vector<NamedText> inputs = flow_inputs(sources, design, library);
  const fs::path reports = cached_build("synthesis-" + design.top, inputs, [&](const fs::path& folder) {
    fmt::print(stderr, "Synthesizing {} from {}\n", design.top, sources.origin());
    run_flow(folder, library);
  });
  Synthesis result = count_cells(reports, library);
  result.memory_bits = read_statistics(reports / "memory.json").memory_bits;
  if (result.latches == 0) result.period_ns = printed_ns(read_text(reports / "timing.txt"), kPeriodLabel);
  result.reports = reports;
  return result;
}

}  // namespace farsim
