#include <utility>

#include "node/unit_timing.hpp"

namespace farsim {
namespace {

class SpreadUnit : public Unit {
 public:
  explicit SpreadUnit(const MachineConfig& machine) : config_(machine.spread), table_(machine.table) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const SpreadKernel& kernel = memory.kernels->spread;
    if (memory.has_data) {
      spread_atoms(kernel, memory.atoms, memory.program->atom_cells,
                   memory.buffers[std::get<SpreadOp>(operation).output]);
    }
    return pipeline_cycles(config_, table_, std::ssize(memory.atoms), kernel.weights);
  }

 private:
  PipelineConfig config_;
  TableConfig table_;
};

class InterpolationUnit : public Unit {
 public:
  explicit InterpolationUnit(const MachineConfig& machine) : config_(machine.interpolate), table_(machine.table) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const InterpolationKernel& kernel = memory.kernels->interpolation;
    if (memory.has_data) {
      const Subgrid& potential = memory.buffers[std::get<InterpolateOp>(operation).input];
      interpolate_atoms(kernel, memory.atoms, memory.program->atom_cells, potential, memory.results);
    }
    return pipeline_cycles(config_, table_, std::ssize(memory.atoms), kernel.weights);
  }

 private:
  PipelineConfig config_;
  TableConfig table_;
};

class ConvolutionUnit : public Unit {
 public:
  explicit ConvolutionUnit(const ConvolutionConfig& config) : config_(config) {}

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

class FftUnit : public Unit {
 public:
  explicit FftUnit(FftConfig config) : config_(std::move(config)) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& transform = std::get<TransformOp>(operation);
    const TransformKernel& kernel = memory.kernels->transforms[transform.kernel];
    const Box& words = memory.box_of(transform.input);
    if (memory.has_data) {
      RangeMeter wrap_only(kernel.grid_bits);
      transform_lines(kernel, words, memory.buffers[transform.input], memory.buffers[transform.output], wrap_only);
    }
    return transform_cycles(config_, kernel, words);
  }

 private:
  FftConfig config_;
};

class AdderUnit : public Unit {
 public:
  explicit AdderUnit(const AdderConfig& config) : config_(config) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    if (const auto* sum = std::get_if<SumOp>(&operation)) {
      const Box& part = memory.box_of(sum->input);
      if (memory.has_data) {
        memory.buffers[sum->total].words().write(0, static_cast<Word>(sum_of_words(memory.buffers[sum->input], part)));
      }
      return adder_cycles(config_, part.points());
    }
    const auto& offset = std::get<OffsetOp>(operation);
    const Box& part = memory.box_of(offset.output);
    if (memory.has_data) {
      add_offset(memory.kernels->offset, memory.buffers[offset.total].words()[0], part, memory.buffers[offset.output]);
    }
    return adder_cycles(config_, part.points());
  }

 private:
  AdderConfig config_;
};

}  // namespace

std::unique_ptr<Unit> make_model_unit(UnitKind kind, const MachineConfig& machine) {
  switch (kind) {
    case UnitKind::spread:
      return std::make_unique<SpreadUnit>(machine);
    case UnitKind::interpolate:
      return std::make_unique<InterpolationUnit>(machine);
    case UnitKind::convolution:
      return std::make_unique<ConvolutionUnit>(machine.convolution);
    case UnitKind::fft:
      return std::make_unique<FftUnit>(machine.fft);
    default:
      return std::make_unique<AdderUnit>(machine.adder);
  }
}

}  // namespace farsim
