#include "units/convolution/convolution.hpp"

#include <algorithm>
#include <utility>

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastDepth = 5;

class Model : public Unit {
 public:
  explicit Model(const MachineConfig& machine) : config_(machine.units.of<ConvolutionConfig>()) {}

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

class Kind : public UnitKind {
 public:
  Kind() : UnitKind("convolution", "convolution_unit") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<ConvolutionConfig>().multipliers; },
             {"machine.convolution.multipliers", "256", kLanes, "", "each does one real multiply a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<ConvolutionConfig>().depth; },
             {"machine.convolution.depth", "5", kDepth, "cycles", "latency of the convolution unit"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<ConvolveOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<Model>(machine);
  }

  Workload workload(const Operation& operation, const NodeMemory& memory) const override {
    const auto& convolve = std::get<ConvolveOp>(operation);
    const ConvolutionKernel& kernel = memory.kernels->convolutions[convolve.kernel];
    const Box& outputs = memory.box_of(convolve.output);
    Workload work;
    for (const TapRow& row : kernel.rows)
      work.multiplies += convolution_multiplies(kernel, row, outputs, convolve.taps);
    const std::int64_t inputs = convolution_inputs(kernel, outputs, convolve.taps.end - 1).points();
    const int unused_middle =
        std::max(0, (2 * convolve.taps.first - outputs.size[kernel.axis] * kernel.down) / kernel.up - 1);
    const int bits_read = convolve.taps.first > 0 ? kernel.sum_bits() : 0;
    const int bits_written = convolve.last ? kernel.grid_bits : kernel.sum_bits();
    work.memory_bits = (inputs - unused_middle * outputs.points() / outputs.size[kernel.axis]) * kernel.grid_bits +
                       outputs.points() * (bits_read + bits_written);
    return work;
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
             {"Depth", std::max(kLeastDepth, unit.depth)}}};
  }

  Inventory inventory(const BlockShape& shape) const override {
    const double lanes = shape("Multipliers");
    const double grid = shape("GridBits");
    const double tap = shape("KernelBits");
    const double sum = grid + tap - 1 + shape("SlotBits");
    const Inventory lane = adder(grid + 1) + mask(tap) + enabled_register(grid + 1 + tap) +
                           multiplier(grid + 1, tap, shape("Depth") - 3) + mux(sum) + mask(sum) + adder(sum) +
                           enabled_register(sum) + rounding_shifter(sum, grid) + overflow_flag(sum, grid);
    return lanes * lane + beat_counter(shape("SlotBits")) + (shape("Depth") - 1) * enabled_register(50);
  }
};

}  // namespace

const UnitKind& convolution_unit() {
  static const Kind kind;
  return kind;
}

}  // namespace farsim
