#include "circuit/mutants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>
#include <sstream>

#include "circuit/build_cache.hpp"
#include "circuit/verilate.hpp"
#include "circuit/yosys.hpp"
#include "core/random.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

/// Memories are left out: the cells round them carry the same signals.
constexpr const char* kList = R"(rename -top block
proc
flatten
opt -mux_undef -mux_bool
wreduce
memory_collect
setundef -zero
opt_clean
rename -enumerate c:*
write_rtlil sound.il
mutate -list {} -seed {} -o candidates.ys t:$mem_v2 %n
)";

constexpr const char* kWrite =
    "read_rtlil sound.il; script mutations.ys; rename -hide w:*; opt_clean; rename block {0}; "
    "write_verilog -noattr {0}.sv";

/// Registers are split into bits, so that those which nothing reads go. The rest, and the memories, become ports.
constexpr const char* kProve =
    "read_rtlil sound.il; {} -ctrl mutation 1 1; simplemap t:$*dff*; opt_clean; rename -enumerate c:*; "
    "expose -evert t:$_*DFF* t:$mem_v2; delete -port w:mutation; copy block mutant; "
    "cd block; connect -set mutation 1'b0; cd mutant; connect -set mutation 1'b1; cd; "
    "miter -equiv -flatten block mutant miter; hierarchy -top miter; opt -fast -keepdc; "
    "sat -prove trigger 0 -timeout 20";

std::vector<std::string> lines_of(const fs::path& file) {
  std::vector<std::string> lines;
  std::istringstream text(read_text(file));
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

/// A simulation by cycles has no meaning for a spoilt clock.
void choose_mutations(const fs::path& folder, int count) {
  std::string chosen;
  std::string switched;
  int number = 0;
  for (const std::string& line : lines_of(folder / "candidates.ys")) {
    if (number == count || line.find(" -port CLK ") != std::string::npos) continue;
    chosen += line + '\n';
    switched += fmt::format("{} -ctrl mutation 16 {}\n", line, ++number);
  }
  write_files(folder, {{"chosen.ys", chosen}, {"mutations.ys", switched}});
}

}  // namespace

Mutants::Mutants(const RtlSources& sources, const Design& design, int count, std::uint64_t seed) {
  const std::string top = design.top + "_mutants";
  const int spare = count / 4 + 8;
  std::vector<NamedText> inputs = sources.needed_by(design.top);
  inputs.push_back({"list.ys", elaboration_script(inputs, design) +
                                   fmt::format(kList, count + spare, Random(seed).between(1, 1 << 30))});
  inputs.push_back({"write.ys", fmt::format(kWrite, top)});
  inputs.push_back({"versions", run_tool(kYosys, {"-V"})});
  folder_ = cached_build("mutation-" + design.top, inputs, [&](const fs::path& folder) {
    fmt::print(stderr, "Mutating {} from {}\n", design.top, sources.origin());
    run_tool(kYosys, {"-q", "list.ys"}, folder);
    choose_mutations(folder, count);
    run_tool(kYosys, {"-q", "write.ys"}, folder);
  });
  commands_ = lines_of(folder_ / "chosen.ys");
  library_ = verilate(RtlSources::in_folder(folder_), {top, {}}, false);
}

std::string Mutants::describe(int mutant) const {
  std::map<std::string, std::string> options;
  std::set<std::string> places;
  std::istringstream words(commands_[mutant - 1].substr(std::string_view("mutate").size()));
  for (std::string name, value; words >> name >> value;) {
    options[name] = value;
    // As file:line.column-line.column.
    if (name == "-src") places.insert(value.substr(0, value.find('.', value.find(':'))));
  }
  const std::map<std::string, std::string> effects{
      {"inv", "inverted"},
      {"const0", "stuck at 0"},
      {"const1", "stuck at 1"},
      {"cnot0", fmt::format("inverted while bit {} is 0", options["-ctrlbit"])},
      {"cnot1", fmt::format("inverted while bit {} is 1", options["-ctrlbit"])}};
  const std::string wire =
      options.contains("-wire") ? fmt::format(", {}[{}],", options["-wire"], options["-wirebit"]) : "";
  return fmt::format("bit {} of port {} of cell {}{} {} ({})", options["-portbit"], options["-port"], options["-cell"],
                     wire, effects.at(options["-mode"]), fmt::join(places, ", "));
}

Circuit Mutants::circuit(int mutant, std::uint64_t seed) const {
  Circuit circuit(library_, seed);
  circuit.port("mutation").set(mutant);
  // Its first reset came before the choice.
  circuit.step();
  circuit.reset();
  return circuit;
}

bool Mutants::proves_equivalent(int mutant) const {
  const std::string printed = run_tool(kYosys, {"-p", fmt::format(kProve, commands_[mutant - 1])}, folder_);
  return printed.find("no model found: SUCCESS!") != std::string::npos;
}

}  // namespace farsim
