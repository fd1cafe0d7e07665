#include "node/workload.hpp"

namespace farsim {
namespace {

struct WorkloadOf {
  const NodeMemory& memory;
  const KernelSet& kernels;

  std::int64_t atoms() const { return std::ssize(memory.atoms); }
  std::int64_t atom_list_bits() const { return atoms() * atom_bits(kernels, memory.program->atom_cells); }
  std::int64_t words(BufferId buffer) const { return memory.box_of(buffer).points(); }

  Workload operator()(const ForwardOp&) const { return {}; }

  Workload operator()(const SpreadOp& spread) const {
    const WeightTable& table = kernels.spread.weights;
    const std::int64_t s = table.support;
    return {atoms() * (3 * s * table.degree + s + s * s + s * s * s),
            atom_list_bits() + words(spread.output) * kernels.spread.grid_bits};
  }

  Workload operator()(const InterpolateOp& interpolate) const {
    const InterpolationKernel& kernel = kernels.interpolation;
    const std::int64_t s = kernel.weights.support;
    return {atoms() * (6 * s * kernel.weights.degree + 2 * s * s * s + 3 * s * s + 4 * s + 4),
            atom_list_bits() + words(interpolate.input) * kernel.grid_bits + atoms() * 4 * kernel.force_bits};
  }

  Workload operator()(const ConvolveOp& convolve) const {
    const ConvolutionKernel& kernel = kernels.convolutions[convolve.kernel];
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

  Workload operator()(const TransformOp& transform) const {
    const TransformKernel& kernel = kernels.transforms[transform.kernel];
    Workload work{0, (words(transform.input) + words(transform.output)) * kernel.grid_bits};
    for_each_point(kernel.lines_in(memory.box_of(transform.input)), [&](const Int3& line) {
      for (const FftPass& pass : kernel.passes_of(line)) work.multiplies += pass_multiplies(pass, kernel.length);
    });
    return work;
  }

  Workload operator()(const SumOp& sum) const { return {0, words(sum.input) * kernels.spread.grid_bits}; }
  Workload operator()(const OffsetOp& offset) const { return {1, 2 * words(offset.output) * kernels.spread.grid_bits}; }
};

}  // namespace

Workload workload_of(const Operation& operation, const NodeMemory& memory) {
  return std::visit(WorkloadOf{memory, *memory.kernels}, operation);
}

}  // namespace farsim
