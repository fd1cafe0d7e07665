#include "units/fft/fft.hpp"

#include <algorithm>
#include <cmath>

#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastFftDepth = 4;

Inventory fft_lane(const BlockShape& shape, double multipliers) {
  const double odd = std::max(shape("Radix3"), shape("Radix5"));
  const double grid = shape("GridBits");
  const double pair = grid + odd + 1;
  const double factor = std::max(shape("KernelBits"), shape("TwiddleBits"));
  const double product = pair + factor;
  const double exact = product + 2;
  const double stages = shape("Depth") - 3;
  constexpr double kControlBits = kShiftBits + 7;
  const Inventory operands = 6 * mask(pair) + 4 * adder(pair) + 11 * mux(pair) + incrementer(pair + factor) +
                             mux(factor) + enabled_register(8 * pair + 2 * factor + (stages + 2) * kControlBits);
  Inventory products = multipliers * multiplier(pair, factor, 1 + (stages - 1) * 4 / multipliers);
  if (multipliers < 4)
    products = products + (8 - multipliers) * enabled_register(product) + (4 - multipliers) * mux(product);
  const auto rounding = [grid](double in) {
    return rounding_shifter(in, grid) + ties_to_even(in) + overflow_flag(in, grid);
  };
  const Inventory sum = stages * enabled_register(pair) + 2 * mux(exact) + carry_save(exact) + adder(exact) +
                        enabled_register(exact) + rounding(exact);
  const Inventory total =
      mux(grid + 4) + adder(grid + 4) + (1 + stages) * enabled_register(grid + 4) + rounding(grid + 4);
  return operands + products + 4 * sum + 2 * odd * total;
}

class FftModel : public Unit {
 public:
  explicit FftModel(const MachineConfig& machine) : config_(machine.units.of<FftConfig>()) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& transform = std::get<TransformOp>(operation);
    const TransformKernel& kernel = memory.kernels->transforms[transform.kernel];
    const Box& words = memory.box_of(transform.output);
    if (memory.has_data) {
      OverflowCounter wrap_only(kernel.grid_bits);
      transform_lines(kernel, memory.buffers[transform.input], memory.buffers[transform.output], wrap_only);
    }
    return transform_cycles(config_, kernel, words);
  }

 private:
  FftConfig config_;
};

class FftKind : public UnitKind {
 public:
  FftKind() : UnitKind("fft", "fft_unit", "multipliers") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<FftConfig>().multipliers; },
             {"machine.fft.multipliers", "256", kLanes, "", "each does one real multiply a cycle; four make a lane"});
    keys.add([](Config& c) { return &c.machine.units.of<FftConfig>().depth; },
             {"machine.fft.depth", "5", kDepth, "cycles", "latency of one pass through the FFT unit"});
    keys.add([](Config& c) { return &c.machine.units.of<FftConfig>().radices; },
             {"machine.fft.radices", "[2, 3, 5]", {2, 5}, "", "butterflies that the FFT unit has, of 2, 3 and 5"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<TransformOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<FftModel>(machine);
  }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return make_fft_feeder(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override { return machine.units.of<FftConfig>().multipliers; }
  std::string advice_on_lanes() const override { return "four multipliers take one of a node's lines"; }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram& node, const KernelSet& kernels,
                             std::int64_t) const override {
    const auto& transform = std::get<TransformOp>(operation);
    return kernels.transforms[transform.kernel].memory_bits(node.boxes[transform.output]);
  }

  BlockShape shape(const Config& config) const override {
    const auto& unit = config.machine.units.of<FftConfig>();
    BlockShape shape{this,
                     {{"Multipliers", unit.multipliers},
                      {"GridBits", config.precision.grid_bits},
                      {"KernelBits", config.precision.kernel_bits},
                      {"TwiddleBits", config.precision.twiddle_bits},
                      {"Depth", std::max(kLeastFftDepth, unit.depth)}}};
    for (const int radix : {2, 3, 5})
      shape.parameters["Radix" + std::to_string(radix)] = std::ranges::count(unit.radices, radix) > 0 ? 1 : 0;
    return shape;
  }

  Inventory inventory(const BlockShape& shape) const override {
    const double multipliers = shape("Multipliers");
    const double in_lane = multipliers >= 4 ? 4 : std::min(2.0, multipliers);
    return std::max(1.0, std::floor(multipliers / 4)) * fft_lane(shape, in_lane) + beat_counter(1) +
           (shape("Depth") - 1) * enabled_register(42);
  }

  Inventory inventory_in_node(const BlockShape& node) const override {
    const double lanes = std::max(1.0, std::floor(node("Multipliers") / 4));
    const double word = 2 * (node("GridBits") + 1);
    const double factor = 2 * std::max(node("KernelBits"), node("TwiddleBits"));
    const Inventory lane = mux(3 * 2.5 * word + 2 * word + factor + word) + enabled_register(6);
    const Inventory control = operand_memory(node, node("Banks"), 280) + fifo_in_ram(3 * node("LineBits") + 19, 32) +
                              enabled_register(factor + kAccessBits + 100) + adder(7 * 24);
    return inventory(node) + lanes * lane + control;
  }

  std::vector<EventKind> events(const BlockShape& node) const override {
    const double word = 2 * (node("GridBits") + 1);
    return {{"step", fft_lane(node, 4)},
            {"line_word", mux(2.5 * word) + ram(word, std::exp2(node("LineBits")))},
            {"operand_word", operand_word(node)}};
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<FftConfig>().depth, kLeastFftDepth, {47.2, 30.3}}};
  }

  int lanes_in_group(const MachineConfig&) const override { return 4; }
};

}  // namespace

const UnitKind& fft_unit() {
  static const FftKind kind;
  return kind;
}

}  // namespace farsim
