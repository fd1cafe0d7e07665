#include "image/image_builder.hpp"

namespace farsim {
namespace {

/// The adder takes a box's padding along, which starts as zeros and is read by nothing else.
Entry adder_task(BufferId grid, BufferId total, int kernel_index, bool adds_offset, int counter,
                 const ImageBuilder& builder) {
  const OffsetKernel& kernel = builder.memory.kernels->offsets[kernel_index];
  const int unused_bits = 64 - kernel.total_bits;
  Entry entry;
  entry.add(builder.image.addresses[grid], 24)
      .add(padded_words(builder.memory.box_of(grid).size, builder.memory.traversal_of(grid)), 24);
  entry.add(builder.image.addresses[total], 24).wrapped(kernel.gain, 48).add(kernel.shift + unused_bits, 8);
  return entry.add(unused_bits, 6).flag(adds_offset).add(counter, 16);
}

}  // namespace

std::vector<Entry> encode(const SumOp& operation, int counter, ImageBuilder& builder) {
  return {adder_task(operation.input, operation.total, operation.kernel, false, counter, builder)};
}

std::vector<Entry> encode(const OffsetOp& operation, int counter, ImageBuilder& builder) {
  return {adder_task(operation.output, operation.total, operation.kernel, true, counter, builder)};
}

}  // namespace farsim
