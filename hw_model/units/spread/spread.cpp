#include "units/spread/spread.hpp"

#include <cmath>

#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastSpreadDepth = 8;

StencilParts spread_engine(const BlockShape& shape) {
  const double grid = shape("GridBits");
  const double weight = shape("WeightBits");
  StencilParts own;
  own.weight = atom_weights(shape, 1);
  own.plane = rounded_product(shape("ChargeBits"), weight) + enabled_register(grid);
  own.line = 2 * enabled_register(weight) + rounded_product(grid, weight) + enabled_register(grid);
  own.row = stencil_walker(shape, weight) + (shape("Depth") - 1) * enabled_register(kCornerBits + kPointBits + 1);
  own.point = 4 * enabled_register(weight) + multiplier(grid, weight, shape("Depth") - 7) +
              rounding_shifter(grid + weight, grid) + enabled_register(grid);
  return own;
}

Inventory spread_copy_port(const BlockShape& node) {
  const double values = node("RowPoints") * node("GridBits");
  return fifo_of_two(values + kCornerBits) + row_addresser(node, values) +
         bank_scheduler(node, node("RowPoints"), node("CopyBits"), node("GridBits"), 0);
}

Inventory copy_bank(const BlockShape& node) {
  const double index = node("CopyBits") - std::log2(node("Banks"));
  return summing_bank(node("GridBits"), index) + mask(2 * node("GridBits")) + mux(index);
}

class SpreadModel : public Unit {
 public:
  explicit SpreadModel(const MachineConfig& machine)
      : config_(machine.units.of<SpreadUnitConfig>()), table_(machine.table) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& spread = std::get<SpreadOp>(operation);
    const SpreadKernel& kernel = memory.kernels->spreads[spread.mesh];
    const std::span<const Atom> atoms = memory.atoms_of(spread);
    if (memory.has_data) spread_atoms(kernel, atoms, memory.cells_of(spread), memory.buffers[spread.output]);
    return pipeline_cycles(config_, table_, std::ssize(atoms), kernel.weights);
  }

 private:
  SpreadUnitConfig config_;
  TableConfig table_;
};

class SpreadFeeder : public Feeder {
 public:
  SpreadFeeder(const MachineConfig& machine, const MemoryShape& memory) : machine_(machine), memory_(memory) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    constexpr Cycles kSumCycles = 6;  // From a row to its sum in a copy.
    const StencilTask task = stencil_task(std::get<SpreadOp>(operation), memory);
    TaskCost cost = stencil_cost(task, 0, kSumCycles, machine_.units.of<SpreadUnitConfig>(), machine_.table, memory_);
    const std::int64_t s = task.weights.support;
    cost.multiplies = std::ssize(task.atoms) * (3 * s * task.weights.degree + s + s * s + s * s * s);
    return cost;
  }

 private:
  const MachineConfig& machine_;
  MemoryShape memory_;
};

class SpreadKind : public UnitKind {
 public:
  SpreadKind() : UnitKind("spread", "spread_unit", "pipelines") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().pipelines; },
             {"machine.spread.pipelines", "64", kLanes, "", "each spreads one atom-gridpoint pair a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().row_points; },
             {"machine.spread.row_points",
              "8",
              {1, kMaxSupport},
              "",
              "pipelines that share an atom; only whole groups work"});
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().depth; },
             {"machine.spread.depth", "9", kDepth, "cycles", "latency of the spreading unit, after the weights"});
    keys.add(
        [](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().units; },
        {"machine.spread.units", "1", {1, kMaxUnits}, "", "each has that many pipelines, and takes one atom a cycle"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<SpreadOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<SpreadModel>(machine);
  }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return std::make_unique<SpreadFeeder>(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override {
    return std::int64_t{machine.units.of<SpreadUnitConfig>().units} * machine.units.of<SpreadUnitConfig>().pipelines;
  }
  std::string advice_on_lanes() const override { return advice_on_engines(name); }

  std::map<std::string, std::int64_t> parameters_in_node(const Config& config,
                                                         const MemoryShape& memory) const override {
    return with_copies(shape(config).parameters, config.machine.units.of<SpreadUnitConfig>(), memory);
  }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram& node, const KernelSet& kernels,
                             std::int64_t atoms) const override {
    const auto& spread = std::get<SpreadOp>(operation);
    const Box& cells = node.atom_cells[spread.mesh];
    const bool is_first = spread.first_plane == 0;  // It reserves for all slabs.
    return is_first ? atoms * atom_bits(kernels.spreads[spread.mesh], cells) : 0;
  }

  BlockShape shape(const Config& config) const override {
    return stencil_shape(*this, config, config.machine.units.of<SpreadUnitConfig>(), kLeastSpreadDepth);
  }

  Inventory inventory(const BlockShape& shape) const override {
    const StencilParts own = spread_engine(shape);
    return shape("Engines") * (own.weight + own.plane + own.line + own.row + shape("RowPoints") * own.point);
  }

  Inventory inventory_in_node(const BlockShape& node) const override {
    const double grid = node("GridBits");
    return node("Units") * (inventory(node) + node("Engines") * mask(node("RowPoints") * grid + kCornerBits)) +
           node("Copies") * (spread_copy_port(node) + node("Banks") * copy_bank(node)) +
           node("Banks") * adder_tree(node("Copies") + 1, grid) + stencil_task_parts();
  }

  std::vector<EventKind> events(const BlockShape& node) const override {
    StencilParts own = spread_engine(node);
    own.copy_row = spread_copy_port(node);
    own.copy_word = copy_bank(node) + 2 * copy_word(node);
    return own.events();
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<SpreadUnitConfig>().depth, kLeastSpreadDepth, {48.1, 31.7}},
            table_staging(machine)};
  }

  int lanes_in_group(const MachineConfig& machine) const override {
    return machine.units.of<SpreadUnitConfig>().row_points;
  }
  std::int64_t wanted_copies(const MachineConfig& machine) const override {
    const auto& unit = machine.units.of<SpreadUnitConfig>();
    return std::int64_t{unit.units} * unit.engines();
  }
};

}  // namespace

StencilTask stencil_task(const SpreadOp& spread, const NodeMemory& memory) {
  return {memory.atoms_of(spread), memory.kernels->spreads[spread.mesh].weights, memory.box_of(spread.output),
          memory.whole->buffers[spread.output].size, memory.traversal_of(spread.output)};
}

MemoryShape built_memory(const MachineConfig& machine, int word_bits) {
  MemoryShape memory(machine, word_bits);
  memory.sum_cycles = tree_cycles(1 + machine.units.of<SpreadUnitConfig>().copies(memory));
  return memory;
}

const UnitKind& spread_unit() {
  static const SpreadKind kind;
  return kind;
}

}  // namespace farsim
