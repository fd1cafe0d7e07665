#include "units/adder/adder.hpp"

#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastAdderDepth = 4;
constexpr double kTotalBits = 64;

Inventory row_sum(const BlockShape& shape) {
  const double grid = shape("GridBits");
  return enabled_register(shape("Lanes") * grid + kTotalBits) + adder_tree(shape("Lanes"), grid + 5) +
         adder(kTotalBits);
}

Inventory offset_product(const BlockShape& shape) {
  const double grid = shape("GridBits");
  const double gain = std::max(grid, shape("KernelBits"));
  return mux(6 * kTotalBits) + enabled_register(kTotalBits) + multiplier(kTotalBits, gain, shape("Depth") - 3) +
         rounding_shifter(kTotalBits + gain, grid) + flip_flops(2 * grid);
}

class AdderModel : public Unit {
 public:
  /// The adder reads memory itself, so only its feeder has cycles.
  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    if (!memory.has_data) return {};
    if (const auto* sum = std::get_if<SumOp>(&operation)) {
      memory.buffers[sum->total].words().write(
          0, static_cast<Word>(sum_of_words(memory.buffers[sum->input], memory.box_of(sum->input))));
    } else {
      const auto& offset = std::get<OffsetOp>(operation);
      add_offset(memory.kernels->offsets[offset.kernel], memory.buffers[offset.total].words()[0],
                 memory.box_of(offset.output), memory.buffers[offset.output]);
    }
    return {};
  }
};

/// The cycles of rtl/adder/adder_unit.sv, which takes one task at a time.
class AdderFeeder : public Feeder {
 public:
  AdderFeeder(const MachineConfig& machine, const MemoryShape& memory)
      : config_(machine.units.of<AdderConfig>()), memory_(memory) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    constexpr std::int64_t kDescriptorBits = 152;
    const auto* offset = std::get_if<OffsetOp>(&operation);
    const BufferId grid = offset ? offset->output : std::get<SumOp>(operation).input;
    const std::int64_t words = padded_words(memory.box_of(grid).size, memory.traversal_of(grid));
    const int lanes = std::min(config_.lanes, memory_.banks);
    const Cycles rows = std::max<Cycles>(1, ceil_div<std::int64_t>(words, lanes));
    const Cycles busy = rows + memory_.read_cycles() + (offset ? config_.depth - 1 : tree_cycles(lanes) + 1);
    return {.cycles = {busy, busy - 1 + MemoryShape::kWriteCycles},
            .stalls = rows - std::max<Cycles>(1, ceil_div<std::int64_t>(words, config_.lanes)),
            .reads = offset ? rows + 1 : rows,
            .writes = offset ? rows : 1,
            .multiplies = offset ? 1 : 0,
            .lanes = lanes,
            .stored_bits = kDescriptorBits,
            .events = {offset ? 0 : rows, offset ? 1 : 0}};
  }

 private:
  AdderConfig config_;
  MemoryShape memory_;
};

class AdderKind : public UnitKind {
 public:
  AdderKind() : UnitKind("adder", "adder_unit", "lanes") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<AdderConfig>().lanes; },
             {"machine.adder.lanes", "32", kLanes, "", "grid values a cycle in the unit that removes the grid's mean"});
    keys.add([](Config& c) { return &c.machine.units.of<AdderConfig>().depth; },
             {"machine.adder.depth", "6", kDepth, "cycles", "from the grid's total to the offset, in that unit"});
  }

  bool runs(const Operation& operation) const override {
    return std::holds_alternative<SumOp>(operation) || std::holds_alternative<OffsetOp>(operation);
  }

  std::unique_ptr<Unit> make_model(const MachineConfig&) const override { return std::make_unique<AdderModel>(); }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return std::make_unique<AdderFeeder>(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override { return machine.units.of<AdderConfig>().lanes; }
  std::string advice_on_lanes() const override { return "it takes a word from each of machine.memory_banks"; }

  BlockShape shape(const Config& config) const override {
    const auto& unit = config.machine.units.of<AdderConfig>();
    return {this,
            {{"Lanes", std::min(unit.lanes, MemoryShape(config.machine, config.precision.grid_bits).banks)},
             {"GridBits", config.precision.grid_bits},
             {"KernelBits", config.precision.kernel_bits},
             {"Depth", std::max(kLeastAdderDepth, unit.depth)}}};
  }

  Inventory inventory(const BlockShape& shape) const override {
    return row_sum(shape) + offset_product(shape) + enabled_register(56) + adder(3 * 24) +
           mux(kAccessBits + kTotalBits);
  }

  Inventory inventory_in_node(const BlockShape& node) const override { return inventory(node); }

  std::vector<EventKind> events(const BlockShape& node) const override {
    return {{"row", row_sum(node)}, {"offset", offset_product(node)}};
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<AdderConfig>().depth, kLeastAdderDepth, {49.9, 32.4, 30.6}}};
  }
};

}  // namespace

const UnitKind& adder_unit() {
  static const AdderKind kind;
  return kind;
}

}  // namespace farsim
