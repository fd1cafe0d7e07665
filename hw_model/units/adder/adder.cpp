#include "units/adder/adder.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastDepth = 4;

class Model : public Unit {
 public:
  explicit Model(const MachineConfig& machine) : config_(machine.units.of<AdderConfig>()) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    if (const auto* sum = std::get_if<SumOp>(&operation)) {
      const Box& part = memory.box_of(sum->input);
      if (memory.has_data) {
        memory.buffers[sum->total].words().write(0, static_cast<Word>(sum_of_words(memory.buffers[sum->input], part)));
      }
      return cycles_for(part.points());
    }
    const auto& offset = std::get<OffsetOp>(operation);
    const Box& part = memory.box_of(offset.output);
    if (memory.has_data) {
      add_offset(memory.kernels->offsets[offset.kernel], memory.buffers[offset.total].words()[0], part,
                 memory.buffers[offset.output]);
    }
    return cycles_for(part.points());
  }

 private:
  UnitCycles cycles_for(std::int64_t words) const {
    const Cycles issue = std::max<Cycles>(1, ceil_div<std::int64_t>(words, config_.lanes));
    return {issue, issue - 1 + config_.depth};
  }

  AdderConfig config_;
};

class Kind : public UnitKind {
 public:
  Kind() : UnitKind("adder", "") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<AdderConfig>().lanes; },
             {"machine.adder.lanes", "32", kLanes, "", "grid values a cycle in the unit that removes the grid's mean"});
    keys.add([](Config& c) { return &c.machine.units.of<AdderConfig>().depth; },
             {"machine.adder.depth", "4", kDepth, "cycles", "latency of that unit"});
  }

  bool runs(const Operation& operation) const override {
    return std::holds_alternative<SumOp>(operation) || std::holds_alternative<OffsetOp>(operation);
  }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<Model>(machine);
  }

  Workload workload(const Operation& operation, const NodeMemory& memory) const override {
    const auto bits_of = [&](BufferId buffer, int kernel) {
      return memory.box_of(buffer).points() * memory.kernels->offsets[kernel].grid_bits;
    };
    if (const auto* sum = std::get_if<SumOp>(&operation)) return {0, bits_of(sum->input, sum->kernel)};
    const auto& offset = std::get<OffsetOp>(operation);
    return {1, 2 * bits_of(offset.output, offset.kernel)};
  }

  BlockShape shape(const Config& config) const override {
    const auto& unit = config.machine.units.of<AdderConfig>();
    return {
        this,
        {{"Lanes", unit.lanes}, {"GridBits", config.precision.grid_bits}, {"KernelBits", config.precision.kernel_bits}},
        std::max(0, unit.depth - kLeastDepth)};
  }

  /// The unit has no RTL. This counts a tree that sums the grid, a multiplier for the offset, and lanes that add it.
  Inventory inventory(const BlockShape& shape) const override {
    const double grid = shape("GridBits");
    const double total = std::min(64.0, grid + 16);
    const double gain = std::max(grid, shape("KernelBits"));
    return shape("Lanes") * (2 * adder(grid) + (2 + shape.extra_stages) * enabled_register(grid)) + adder(total) +
           enabled_register(total) + multiplier(total, gain) + rounding_shifter(total + gain, grid);
  }
};

}  // namespace

const UnitKind& adder_unit() {
  static const Kind kind;
  return kind;
}

}  // namespace farsim
