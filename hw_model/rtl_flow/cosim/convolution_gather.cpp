#include "cosim/convolution_gather.hpp"

#include "units/convolution/timing.hpp"

namespace farsim {

ConvolutionGather::ConvolutionGather(const ConvolveOp& operation, NodeMemory& memory)
    : kernel_(&memory.kernels->convolutions[operation.kernel]),
      input_(&memory.buffers[operation.input]),
      box_(memory.box_of(operation.output)),
      taps_(operation.taps) {
  if (box_.empty()) return;
  const int axis = kernel_->axis;
  Box layer = box_;
  layer.size[axis] = 1;
  for (; layer.origin[axis] < box_.end(axis); ++layer.origin[axis]) {
    for_each_point(layer, [&](const Int3& point) { points_.push_back(point); });
  }
  const bool paired = kernel_->up <= 2;
  for (const TapRow& row : kernel_->rows) {
    for (int i = 0; i < tap_slots(*kernel_, row, taps_); ++i) {
      slots_.push_back(paired ? Slot{&row, i, true, true} : Slot{&row, i / 2, i % 2 == 0, i % 2 == 1});
    }
  }
}

TapOperands ConvolutionGather::operands(std::int64_t output, std::int64_t slot) const {
  const Slot& own = slots_[slot];
  const int axis = kernel_->axis;
  const int up = kernel_->up;
  const int centre = points_[output][axis] * kernel_->down;
  const int k = taps_.first + wrap_index((own.upper ? -centre : centre) - taps_.first, up) + own.nth * up;
  if (k >= taps_.end || k >= std::ssize(own.row->taps)) return {};
  const auto input_at = [&](int fine) {
    Int3 point = points_[output];
    point[axis] = fine / up;
    return input_->at(point + own.row->offset);
  };
  return {own.upper ? input_at(centre + k) : 0, own.lower && k > 0 ? input_at(centre - k) : 0, own.row->taps[k]};
}

std::size_t ConvolutionGather::word_index(std::int64_t output) const {
  return flat_index(points_[output] - box_.origin, box_.size);
}

}  // namespace farsim
