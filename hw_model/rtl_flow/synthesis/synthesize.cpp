#include "synthesis/synthesize.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "circuit/build_cache.hpp"
#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "os/tool.hpp"

namespace farsim {

std::span<const EmbeddedFile> flow_files();

namespace {

namespace fs = std::filesystem;

constexpr Tool kYosys{"yosys", "yosys"};
constexpr Tool kTimer{"sta", "opensta"};
constexpr const char* kLibraryFile = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

const std::string& library_text() {
  if (!fs::exists(kLibraryFile))
    throw InputError(fmt::format("this needs {}: apt install qflow-tech-osu018", kLibraryFile));
  static const std::string text = read_text(kLibraryFile);
  return text;
}

/// The number that follows `label`, from `start` on.
double number_after(const std::string& text, std::size_t start, const std::string& label) {
  const std::size_t place = text.find(label, start);
  double number = 0;
  if (place == std::string::npos || !(std::istringstream(text.substr(place + label.size(), 80)) >> number))
    throw InputError(fmt::format("synthesis reported no number after \"{}\"", label));
  return number;
}

/// The last section of Yosys's `stat` is that of the whole design.
std::string totals_in(const fs::path& report) {
  const std::string text = read_text(report);
  return text.substr(std::min(text.rfind("=== "), text.size()));
}

/// Also refuses any other cell that is not the library's, since it would have no area.
std::int64_t count_latches(const std::string& totals) {
  std::istringstream lines(totals.substr(std::min(totals.find("Number of cells:"), totals.size())));
  std::int64_t latches = 0;
  for (std::string line; std::getline(lines, line);) {
    std::string type;
    std::int64_t count = 0;
    if (!(std::istringstream(line) >> type >> count) || !type.starts_with('$') || type.ends_with("\\ram")) continue;
    if (type.starts_with("$paramod") && type.find("\\ram\\") != std::string::npos) continue;
    if (!type.starts_with("$_DLATCH") && !type.starts_with("$_SR_"))
      throw InputError(fmt::format("Yosys left {} cells of type {} unmapped", count, type));
    latches += count;
  }
  return latches;
}

std::string elaboration_script(const std::vector<NamedText>& sources, const Design& design) {
  std::string script = "read_liberty -lib cells.lib\n";
  for (const NamedText& file : sources)
    script += fmt::format("read_verilog -sv {}{}\n", file.name.ends_with("_pkg.sv") ? "" : "-defer ", file.name);
  std::string settings;
  for (const auto& [name, value] : design.parameters) settings += fmt::format(" -set {} {}", name, value);
  if (!settings.empty()) script += fmt::format("chparam{} {}\n", settings, design.top);
  return script + fmt::format("hierarchy -check -top {}\n", design.top);
}

void run_flow(const fs::path& folder) {
  run_tool(kYosys, {"-q", "elaborate.ys", "synthesize.ys"}, folder);
  if (count_latches(totals_in(folder / "cells.txt")) == 0) {
    const std::string printed = run_tool(kTimer, {"-no_init", "-no_splash", "-exit", "time.tcl"}, folder);
    // It exits 0 after an error.
    if (const std::size_t error = printed.find("Error"); error != std::string::npos)
      throw InputError("sta failed: " + first_line(printed.substr(error)));
    if (printed.find("slack") == std::string::npos) throw InputError("sta found no path to time");
    write_files(folder, {{"timing.txt", printed}});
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

Synthesis synthesize(const RtlSources& sources, const Design& design) {
  std::vector<NamedText> inputs = sources.needed_by(design.top);
  inputs.push_back({"elaborate.ys", elaboration_script(inputs, design)});
  inputs.push_back({"versions", synthesis_tools()});
  inputs.push_back({"cells.lib", library_text()});
  for (const EmbeddedFile& file : flow_files()) inputs.push_back({std::string(file.name), std::string(file.text)});

  Synthesis result;
  result.reports = cached_build("synthesis-" + design.top, inputs, [&](const fs::path& folder) {
    fmt::print(stderr, "Synthesizing {} from {}\n", design.top, sources.origin());
    run_flow(folder);
  });
  const std::string cells = totals_in(result.reports / "cells.txt");
  const double nand_area = number_after(library_text(), library_text().find("cell (NAND2X1)"), "area :");
  result.latches = count_latches(cells);
  if (const std::size_t area = cells.find("Chip area"); area != std::string::npos)
    result.logic_gates = std::llround(number_after(cells, area, "':") / nand_area);
  result.memory_bits = std::llround(number_after(totals_in(result.reports / "memory.txt"), 0, "memory bits:"));
  if (result.latches == 0) result.period_ns = number_after(read_text(result.reports / "timing.txt"), 0, "least period");
  return result;
}

}  // namespace farsim
