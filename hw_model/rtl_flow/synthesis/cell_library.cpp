#include "synthesis/cell_library.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

#include "core/errors.hpp"
#include "os/files.hpp"
#include "synthesis/liberty.hpp"

namespace farsim {
namespace {

constexpr unsigned kBuffer = 0b1010;
constexpr unsigned kInverter = 0b0101;
constexpr unsigned kNand = 0b0111;

double number_of(const LibertyGroup& group, const std::string& key) {
  return std::strtod(group.attribute(key).c_str(), nullptr);
}

/// Such a name cannot mean anything else in a tool's script.
bool is_plain(const std::string& name) {
  return std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
}

std::vector<const LibertyGroup*> pins_of(const LibertyGroup& cell, const char* direction) {
  std::vector<const LibertyGroup*> pins;
  for (const LibertyGroup& pin : cell.groups) {
    if (pin.kind == "pin" && pin.attribute("direction") == direction) pins.push_back(&pin);
  }
  return pins;
}

/// Libraries name their cells as they like, so a gate is known by what it computes.
std::optional<Gate> smallest_gate(const LibertyGroup& library, std::size_t input_count, unsigned table) {
  std::optional<Gate> smallest;
  for (const LibertyGroup& cell : library.groups) {
    const auto inputs = pins_of(cell, "input"), outputs = pins_of(cell, "output");
    if (inputs.size() != input_count || outputs.size() != 1 || cell.attribute("dont_use") == "true") continue;
    if (truth_table(outputs[0]->attribute("function"), {inputs[0]->name, inputs.back()->name}) != table) continue;
    const Gate gate{cell.name, inputs[0]->name, outputs[0]->name, number_of(cell, "area"),
                    pin_femtofarads(library, *inputs[0])};
    if (gate.area > 0 && is_plain(gate.name + gate.input + gate.output) && (!smallest || gate.area < smallest->area))
      smallest = gate;
  }
  return smallest;
}

}  // namespace

CellLibrary read_cell_library(const std::filesystem::path& file) {
  CellLibrary cells;
  cells.text = read_text(file);
  const LibertyGroup library = parse_liberty(cells.text, file);
  cells.name = library.name;
  for (const LibertyGroup& cell : library.groups) {
    if (cell.kind == "cell") cells.areas[cell.name] = number_of(cell, "area");
  }
  const auto required = [&](const std::optional<Gate>& gate, const char* kind) {
    if (gate) return *gate;
    throw InputError(
        fmt::format("{} has no {} with an area: give one Liberty file with all the cells", file.string(), kind));
  };
  cells.nand = required(smallest_gate(library, 2, kNand), "two-input NAND");
  cells.buffer = required(smallest_gate(library, 1, kBuffer), "buffer");
  cells.inverter = required(smallest_gate(library, 1, kInverter), "inverter");
  return cells;
}

CellLibrary osu018_library() {
  if (!std::filesystem::exists(kOsu018File)) {
    throw InputError(
        "this needs a cell library: give a Liberty file with --liberty, or apt install qflow-tech-osu018 where the "
        "system has it");
  }
  CellLibrary cells = read_cell_library(kOsu018File);
  cells.name = "osu018";
  return cells;
}

}  // namespace farsim
