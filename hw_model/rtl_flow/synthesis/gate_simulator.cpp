#include "synthesis/gate_simulator.hpp"

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/errors.hpp"
#include "synthesis/liberty.hpp"

namespace farsim {
namespace {

/// What the simulator needs of a library's cell.
struct CellKind {
  std::vector<std::string> inputs;  ///< All but a clock.
  std::vector<double> femtofarads;
  std::string output;
  std::uint32_t table = 0;
  bool is_flip_flop = false;
};

CellKind cell_kind(const LibertyGroup& library, const std::string& name) {
  const auto cell = std::ranges::find(library.groups, name, &LibertyGroup::name);
  if (cell == library.groups.end()) throw InputError("the library has no cell " + name);
  const auto state = std::ranges::find(cell->groups, "ff", &LibertyGroup::kind);
  CellKind kind;
  kind.is_flip_flop = state != cell->groups.end();
  std::vector<std::string> functions;
  for (const LibertyGroup& pin : cell->groups) {
    if (pin.attribute("direction") == "output") {
      kind.output = pin.name;
      functions.push_back(kind.is_flip_flop ? state->attribute("next_state") : pin.attribute("function"));
    } else if (pin.attribute("direction") == "input" && pin.attribute("clock") != "true") {
      kind.inputs.push_back(pin.name);
      kind.femtofarads.push_back(pin_femtofarads(library, pin));
    }
  }
  const std::optional<std::uint32_t> table =
      functions.size() == 1 ? truth_table(functions[0], kind.inputs) : std::nullopt;
  if (!table)
    throw InputError("cannot count the switching of the cell " + name + ": it needs one output, of up to five inputs");
  kind.table = *table;
  return kind;
}

}  // namespace

GateSimulator::GateSimulator(const std::string& netlist, const CellLibrary& library) : loads_(2) {
  // Yosys numbers the nets from 2, which leaves 0 and 1 to the constants.
  const auto nets_of = [this](const nlohmann::json& bits) {
    Nets nets;
    for (const nlohmann::json& bit : bits) {
      nets.push_back(bit.is_number() ? bit.get<Net>() : bit == "1" ? 1 : 0);
      loads_.resize(std::max<std::size_t>(loads_.size(), nets.back() + 1));
    }
    return nets;
  };
  const LibertyGroup cells = parse_liberty(library.text, library.name);
  const nlohmann::json document = nlohmann::json::parse(netlist);
  const nlohmann::json& top = document.at("modules").at("block");
  for (const auto& port : top.at("ports").items()) ports_[port.key()] = nets_of(port.value().at("bits"));

  std::map<std::string, CellKind> kinds;
  for (const nlohmann::json& cell : top.at("cells")) {
    std::map<std::string, Nets> pins;
    for (const auto& pin : cell.at("connections").items()) pins[pin.key()] = nets_of(pin.value());
    if (pins.contains("read_address_i")) {
      const std::size_t bits = pins["write_data_i"].size() << pins["read_address_i"].size();
      rams_.push_back({std::move(pins), std::vector<std::uint8_t>(bits)});
      continue;
    }
    const std::string type = cell.at("type");
    if (!kinds.contains(type)) kinds[type] = cell_kind(cells, type);
    const CellKind& kind = kinds[type];
    Function function{{}, kind.table, pins.at(kind.output).at(0)};
    for (std::size_t i = 0; i < kind.inputs.size(); ++i)
      loads_[function.inputs.emplace_back(pins.at(kind.inputs[i]).at(0))] += kind.femtofarads[i];
    (kind.is_flip_flop ? flip_flops_ : gates_).push_back(std::move(function));
  }
  values_.resize(loads_.size());
  values_[1] = 1;
  settled_ = values_;
  sort_gates();
}

void GateSimulator::sort_gates() {
  std::vector<const Function*> unsorted_driver(values_.size());
  for (const Function& gate : gates_) unsorted_driver[gate.output] = &gate;
  std::vector<Function> sorted;
  const std::function<void(Net)> add_driver = [&](Net net) {
    const Function* gate = std::exchange(unsorted_driver[net], nullptr);
    if (gate == nullptr) return;
    for (const Net input : gate->inputs) add_driver(input);
    sorted.push_back(*gate);
  };
  for (const Function& gate : gates_) add_driver(gate.output);
  gates_ = std::move(sorted);
}

std::uint32_t GateSimulator::number_on(const Nets& nets) const {
  std::uint32_t number = 0;
  for (std::size_t bit = 0; bit < nets.size(); ++bit) number |= std::uint32_t{values_[nets[bit]]} << bit;
  return number;
}

void GateSimulator::settle() {
  for (const Function& gate : gates_) values_[gate.output] = value_of(gate);
  for (std::size_t net = 0; net < values_.size(); ++net) switched_ += (values_[net] ^ settled_[net]) * loads_[net];
  settled_ = values_;
}

void GateSimulator::tick() {
  std::vector<std::uint8_t> next = values_;
  for (const Function& flip_flop : flip_flops_) next[flip_flop.output] = value_of(flip_flop);
  for (Ram& ram : rams_) {
    const Nets& written = ram.ports["write_data_i"];
    const Nets& read = ram.ports["read_data_o"];
    const auto word_at = [&](const char* address) { return &ram.bits[number_on(ram.ports[address]) * written.size()]; };
    if (const std::uint8_t* word = word_at("read_address_i"); number_on(ram.ports["read_i"]) != 0) {
      for (const Net net : read) next[net] = *word++;
    }
    if (std::uint8_t* word = word_at("write_address_i"); number_on(ram.ports["write_i"]) != 0) {
      for (const Net net : written) *word++ = values_[net];
    }
  }
  values_ = std::move(next);
}

}  // namespace farsim
