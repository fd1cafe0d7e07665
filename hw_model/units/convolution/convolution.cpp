#include "units/convolution/convolution.hpp"

#include <algorithm>
#include <utility>

#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastConvolutionDepth = 5;

Inventory lane(const BlockShape& shape) {
  const double grid = shape("GridBits");
  const double tap = shape("KernelBits");
  const double sum = grid + tap - 1 + shape("SlotBits");
  return adder(grid + 1) + mask(tap) + enabled_register(grid + 1 + tap) +
         multiplier(grid + 1, tap, shape("Depth") - 3) + mux(sum) + mask(sum) + adder(sum) + enabled_register(sum) +
         rounding_shifter(sum, grid) + overflow_flag(sum, grid);
}

class ConvolutionModel : public Unit {
 public:
  explicit ConvolutionModel(const MachineConfig& machine) : config_(machine.units.of<ConvolutionConfig>()) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& convolve = std::get<ConvolveOp>(operation);
    const ConvolutionKernel& kernel = memory.kernels->convolutions[convolve.kernel];
    const Box& outputs = memory.box_of(convolve.output);
    if (memory.has_data) {
      std::vector<Wide>& sums = memory.sums[convolve.kernel];
      sums.resize(outputs.points());
      add_taps(kernel, convolve.taps, memory.buffers[convolve.input], outputs, sums);
      if (convolve.last) add_rounded_sums(kernel, std::exchange(sums, {}), outputs, memory.buffers[convolve.output]);
    }
    return convolution_cycles(config_, kernel, outputs, convolve.taps);
  }

 private:
  ConvolutionConfig config_;
};

class ConvolutionKind : public UnitKind {
 public:
  ConvolutionKind() : UnitKind("convolution", "convolution_unit", "multipliers") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<ConvolutionConfig>().multipliers; },
             {"machine.convolution.multipliers", "256", kLanes, "", "each does one real multiply a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<ConvolutionConfig>().depth; },
             {"machine.convolution.depth", "5", kDepth, "cycles", "latency of the convolution unit"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<ConvolveOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<ConvolutionModel>(machine);
  }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return make_convolution_feeder(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override {
    return machine.units.of<ConvolutionConfig>().multipliers;
  }
  std::string advice_on_lanes() const override {
    return "a tile has at most machine.memory_banks lines, and no more outputs than a node has on each";
  }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram& node, const KernelSet& kernels,
                             std::int64_t) const override {
    const auto& convolve = std::get<ConvolveOp>(operation);
    const ConvolutionKernel& kernel = kernels.convolutions[convolve.kernel];
    return convolve.last ? kernel.memory_bits() + node.boxes[convolve.output].points() * kernel.sum_bits() : 0;
  }

  BlockShape shape(const Config& config) const override {
    const auto& unit = config.machine.units.of<ConvolutionConfig>();
    return {this,
            {{"Multipliers", unit.multipliers},
             {"GridBits", config.precision.grid_bits},
             {"KernelBits", config.precision.kernel_bits},
             {"SlotBits", kConvolutionSlotBits},
             {"Depth", std::max(kLeastConvolutionDepth, unit.depth)}}};
  }

  Inventory inventory(const BlockShape& shape) const override {
    return shape("Multipliers") * lane(shape) + beat_counter(shape("SlotBits")) +
           (shape("Depth") - 1) * enabled_register(50);
  }

  Inventory inventory_in_node(const BlockShape& node) const override {
    const double lines = std::min(node("Multipliers"), node("Banks"));
    const double window = node("Multipliers") * node("GridBits");
    const double access = 4 * node("AddressBits") + 2 * node("Banks");
    const Inventory sweeps = enabled_register(access + 220) + adder(7 * 24) + operand_memory(node, lines, 45);
    const Inventory results =
        fifo_in_ram(access + 60, 16) + enabled_register(window + access + 50) + mux(window - lines * node("GridBits"));
    return inventory(node) + sweeps + 2 * (enabled_register(window) + mask(window)) + mux(window) + results;
  }

  std::vector<EventKind> events(const BlockShape& node) const override {
    return {{"product", lane(node)},
            {"window_word", enabled_register(node("GridBits")) + mask(node("GridBits"))},
            {"operand_word", operand_word(node)}};
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<ConvolutionConfig>().depth, kLeastConvolutionDepth, {30.1}}};
  }
};

}  // namespace

const UnitKind& convolution_unit() {
  static const ConvolutionKind kind;
  return kind;
}

}  // namespace farsim
