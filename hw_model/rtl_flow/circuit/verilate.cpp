#include "circuit/verilate.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <cstdio>
#include <set>
#include <sstream>

#include "circuit/build_cache.hpp"
#include "core/embedded_file.hpp"
#include "os/tool.hpp"

namespace farsim {

std::span<const EmbeddedFile> glue_files();

namespace {

namespace fs = std::filesystem;

constexpr Tool kVerilator{"verilator", "verilator"};
constexpr Tool kCompiler{"g++", "g++"};
/// Raise it with any change to the steps below, so that no build from the old ones is taken from the cache.
constexpr const char* kRecipe = "1";
constexpr const char* kWatchedSignals = R"(`verilator_config
public_flat_rd -module "*" -var "*_q"
public_flat_rd -module "*" -var "*_o"
public_flat_rd -module "{}" -var "*_i"
)";

/// The glue, the compiler's flags, a precompiled prelude and Verilator's run-time library.
fs::path build_runtime() {
  const std::string include = first_line(run_tool(kVerilator, {"--getenv", "VERILATOR_ROOT"})) + "/include";
  std::vector<NamedText> inputs{
      {"flags", fmt::format("-std=c++17 -O1 -w -fPIC -fvisibility=hidden \"-I{0}\" \"-I{0}/vltstd\"\n", include)},
      {"passes", kRecipe},
      {"versions", run_tool(kVerilator, {"--version"}) + first_line(run_tool(kCompiler, {"--version"}))}};
  for (const EmbeddedFile& file : glue_files()) inputs.push_back({std::string(file.name), std::string(file.text)});
  return cached_build("runtime", inputs, [](const fs::path& folder) {
    std::fputs("Building Verilator's run-time library\n", stderr);
    run_tool(kCompiler, {"@flags", "prelude.hpp"}, folder);
    run_tool(kCompiler, {"@flags", "-include", "prelude.hpp", "-c", "runtime.cpp"}, folder);
  });
}

std::set<std::string> names_in(const fs::path& folder) {
  std::set<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.insert(entry.path().filename().string());
  return names;
}

/// Verilator counts coverage with atomic adds, which take most of a cycle's time, and wrap in a long run. One thread
/// runs a circuit, and only asks whether a point was reached.
void turn_counts_into_flags(const fs::path& generated) {
  for (const std::string& name : names_in(generated)) {
    std::string text = read_text(generated / name);
    boost::replace_all(text, "std::atomic<uint32_t>", "uint32_t");
    boost::replace_all(text, ".fetch_add(1, std::memory_order_relaxed)", " = 1");
    write_files(generated, {{name, text}});
  }
}

/// Joins the generated files, which compile much faster as one, and lists the ports that Vtop.h declares.
std::string design_include(const fs::path& generated) {
  std::string text;
  std::string run_once;
  for (const std::string& name : names_in(generated)) {
    if (!name.ends_with(".cpp")) continue;
    const bool is_hot = !name.ends_with("__Slow.cpp") && !name.ends_with("__Syms.cpp");
    (is_hot ? text : run_once) += fmt::format("#include \"{}\"\n", name);
  }
  text += "#pragma GCC push_options\n#pragma GCC optimize(\"O0\")\n" + run_once + "#pragma GCC pop_options\n";

  text += "#define FARSIM_PORTS(top)";
  std::istringstream header(read_text(generated / "Vtop.h"));
  for (std::string line; std::getline(header, line);) {
    char name[256];
    int high = 0;
    int low = 0;
    if (std::sscanf(line.c_str(), " VL_%*[INOUTW0-9](&%255[^,],%d,%d", name, &high, &low) == 3) {
      text += fmt::format(" {{\"{0}\", &(top).{0}, {1}}},", name, high - low + 1);
    }
  }
  return text + "\n";
}

}  // namespace

fs::path verilate(const RtlSources& sources, const Design& design, bool with_waveform) {
  static const fs::path runtime = build_runtime();

  std::vector<NamedText> inputs = sources.needed_by(design.top);
  // For toggle coverage. Verilator's own has code for each bit, in every cycle, and counts a change either way.
  if (design.has_coverage) inputs.insert(inputs.begin(), {"watched.vlt", fmt::format(kWatchedSignals, design.top)});
  // Warnings are the linter's business. Loops stay loops, because compiling takes longer than most runs.
  std::string options = fmt::format(
      "--cc --prefix Vtop --Mdir generated --top-module {} --assert{} --x-assign fast -Wno-fatal "
      "-Wno-lint -Wno-style --timescale 1ns/1ns --unroll-count 1024 --unroll-stmts 2000{}\n",
      design.top, design.has_coverage ? " --coverage-line" : "",
      with_waveform ? " --trace --trace-max-width 65536" : "");
  for (const auto& [name, value] : design.parameters) options += fmt::format("-G{}={}\n", name, value);
  for (const NamedText& file : inputs) options += file.name + "\n";
  inputs.push_back({"options", options});
  inputs.push_back({"runtime", runtime.filename().string()});

  const auto build = [&](const fs::path& folder) {
    fmt::print(stderr, "Building {}{} from {}\n", design.top, with_waveform ? " with waveforms" : "", sources.origin());
    run_tool(kVerilator, {"-f", "options"}, folder);
    turn_counts_into_flags(folder / "generated");
    write_files(folder / "generated", {{"design.inc", design_include(folder / "generated")}});
    // With Verilator's own VM_TRACE defined, the compiler would pass over the precompiled prelude.
    run_tool(kCompiler,
             {"@" + (runtime / "flags").string(), "-include", runtime / "prelude.hpp", "-Igenerated",
              fmt::format("-DFARSIM_WAVEFORM={:d}", with_waveform), runtime / "top.cpp", runtime / "runtime.o",
              "-shared", "-pthread", "-s", "-o", "design.so"},
             folder);
    fs::remove_all(folder / "generated");
  };
  return cached_build(design.top, inputs, build) / "design.so";
}

}  // namespace farsim
