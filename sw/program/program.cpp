#include "program/program.hpp"

namespace farsim {
namespace {

std::int64_t operation_memory_bits(const Operation& operation, const NodeProgram& node, const KernelSet& kernels) {
  if (const auto* convolve = std::get_if<ConvolveOp>(&operation); convolve && convolve->last) {
    const ConvolutionKernel& kernel = kernels.convolutions[convolve->kernel];
    return kernel.memory_bits() + node.boxes[convolve->output].points() * kernel.sum_bits();
  }
  if (const auto* transform = std::get_if<TransformOp>(&operation)) {
    return kernels.transforms[transform->kernel].memory_bits(node.boxes[transform->input]);
  }
  return 0;
}

}  // namespace

int atom_bits(const KernelSet& kernels, const Box& cells) {
  int bits = kernels.spread.charge_bits;
  for (int axis : kAxes) bits += ceil_log2(cells.size[axis]) + kernels.spread.weights.position_bits;
  return bits;
}

std::int64_t node_memory_bits(const Program& program, NodeId node, std::size_t atoms) {
  const NodeProgram& own = program.nodes[node];
  const KernelSet& kernels = *program.kernels;
  std::int64_t bits =
      static_cast<std::int64_t>(atoms) * (atom_bits(kernels, own.atom_cells) + 4 * kernels.interpolation.force_bits);
  for (std::size_t buffer = 0; buffer < own.boxes.size(); ++buffer) {
    bits += own.boxes[buffer].points() * program.buffers[buffer].bits;
  }
  for (const Task& task : own.tasks) bits += operation_memory_bits(task.operation, own, kernels);
  return bits;
}

}  // namespace farsim
