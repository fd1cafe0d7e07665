#include "fixed/convolution.hpp"

#include <boost/align/aligned_allocator.hpp>

#include "fixed/vector_kernels.hpp"

namespace farsim {
namespace {

constexpr int floor_div(int value, int divisor) { return (value - wrap_index(value, divisor)) / divisor; }

Strides axis_slowest(const Int3& size, int axis) {
  const int fast = axis == 0 ? 1 : 0;
  const int middle = 3 - axis - fast;
  Strides strides;
  strides[fast] = 1;
  strides[middle] = size[fast];
  strides[axis] = std::int64_t{size[fast]} * size[middle];
  return strides;
}

/// The inputs of taps `low` to `high`, signed and both included.
Box inputs_of_taps(const ConvolutionKernel& kernel, const Box& outputs, int low, int high) {
  const int axis = kernel.axis;
  const int first = -floor_div(-(outputs.origin[axis] * kernel.down + low), kernel.up);
  const int last = floor_div((outputs.end(axis) - 1) * kernel.down + high, kernel.up);
  Box inputs = outputs;
  inputs.origin[axis] = first;
  inputs.size[axis] = last - first + 1;
  return inputs;
}

/// Aligned for vectors, of which one may run past its end.
class Scratch {
 public:
  Word* for_words(std::int64_t words) {
    if (std::ssize(storage_) < words + kRowAlignment) storage_.resize(words + kRowAlignment);
    return storage_.data();
  }

 private:
  std::vector<Word, boost::alignment::aligned_allocator<Word, kRowAlignment * sizeof(Word)>> storage_;
};

thread_local Scratch input_scratch;
thread_local Scratch output_scratch;

/// Fetches the inputs of a row's taps in `range`, which has at least one. They are valid until the next call.
LineBatch batch_of(const ConvolutionKernel& kernel, const TapRow& row, TapRange range, const Subgrid& input,
                   const Box& outputs) {
  const int axis = kernel.axis;
  const int reach = range.end - 1;
  const Strides strides = axis_slowest(outputs.size, axis);
  const Box all = inputs_of_taps(kernel, outputs, -reach, reach);
  Word* const inputs = input_scratch.for_words(all.points());
  const auto fetch = [&](const Box& part) {
    input.read({part.origin + row.offset, part.size}, inputs + (part.origin[axis] - all.origin[axis]) * strides[axis],
               strides);
  };
  // Outer taps need the two ends of the lines, and not their middle.
  if (2 * range.first > outputs.size[axis] * kernel.down) {
    fetch(inputs_of_taps(kernel, outputs, -reach, -range.first));
    fetch(inputs_of_taps(kernel, outputs, range.first, reach));
  } else {
    // What wraps round the grid repeats, and a plain copy is faster.
    Box once = all;
    once.size[axis] = std::min(all.size[axis], input.period()[axis]);
    fetch(once);
    for (std::int64_t at = once.points(); at < all.points(); at += once.points())
      std::copy_n(inputs, std::min(once.points(), all.points() - at), inputs + at);
  }
  return {.taps = row.taps,
          .range = range,
          .down = kernel.down,
          .up = kernel.up,
          .first_output = outputs.origin[axis],
          .outputs = outputs.size[axis],
          .first_input = all.origin[axis],
          .lines = strides[axis],
          .inputs = inputs};
}

}  // namespace

int ConvolutionKernel::reach() const {
  std::size_t longest = 1;
  for (const TapRow& row : rows) longest = std::max(longest, row.taps.size());
  return static_cast<int>(longest) - 1;
}

int ConvolutionKernel::sum_bits() const {
  return grid_bits + kernel_bits - 1 + ceil_log2(std::ssize(rows) * (2 * reach() + 1));
}

std::int64_t ConvolutionKernel::memory_bits() const {
  std::int64_t taps = 0;
  for (const TapRow& row : rows) taps += std::ssize(row.taps);
  return taps * kernel_bits;
}

Box convolution_inputs(const ConvolutionKernel& kernel, const Box& outputs, int reach) {
  if (outputs.empty()) return {};
  Int3 low = kernel.rows.front().offset;
  Int3 high = low;
  for (const TapRow& row : kernel.rows) {
    for (int axis : kAxes) {
      low[axis] = std::min(low[axis], row.offset[axis]);
      high[axis] = std::max(high[axis], row.offset[axis]);
    }
  }
  const Box line = inputs_of_taps(kernel, outputs, -reach, reach);
  return {line.origin + low, line.size + high - low};
}

std::int64_t convolution_multiplies(const ConvolutionKernel& kernel, const TapRow& row, const Box& outputs,
                                    TapRange range) {
  const int end = std::min(range.end, static_cast<int>(row.taps.size()));
  if (outputs.empty() || end <= range.first) return 0;
  if (kernel.up == 1) return outputs.points() * (end - range.first);
  std::int64_t in_one_line = 0;
  for (int i = outputs.origin[kernel.axis]; i < outputs.end(kernel.axis); ++i) {
    for (int k = range.first; k < end; ++k) in_one_line += (i + k) % kernel.up == 0 || (i - k) % kernel.up == 0 ? 1 : 0;
  }
  return in_one_line * outputs.points() / outputs.size[kernel.axis];
}

void convolve_lines(const LineBatch& batch, Wide* sums) {
  for (int output = 0; output < batch.outputs; ++output, sums += batch.lines) {
    batch.for_each_tap(output, [&](Word tap, const Word* inputs) {
      for (std::int64_t line = 0; line < batch.lines; ++line) sums[line] += Wide{tap} * inputs[line];
    });
  }
}

void add_taps(const ConvolutionKernel& kernel, TapRange range, const Subgrid& input, const Box& outputs,
              std::span<Wide> sums) {
  for (const TapRow& row : kernel.rows) {
    const int end = std::min(range.end, static_cast<int>(row.taps.size()));
    if (end <= range.first) continue;
    const LineBatch batch = batch_of(kernel, row, {range.first, end}, input, outputs);
    fits_vectors(kernel, end - 1) ? convolve_with_vectors(batch, sums.data()) : convolve_lines(batch, sums.data());
  }
}

void add_rounded_sums(const ConvolutionKernel& kernel, std::span<const Wide> sums, const Box& outputs,
                      Subgrid& output) {
  Word* const rounded = output_scratch.for_words(outputs.points());
  for (std::size_t i = 0; i < sums.size(); ++i) rounded[i] = static_cast<Word>(round_shift(sums[i], kernel.shift));
  output.write(outputs, rounded, axis_slowest(outputs.size, kernel.axis), WriteMode::accumulate);
}

void add_convolution(const ConvolutionKernel& kernel, const Subgrid& input, const Box& outputs, Subgrid& output) {
  const TapRange all{0, kernel.reach() + 1};
  const TapRow& row = kernel.rows.front();
  if (kernel.rows.size() > 1 || row.taps.empty() || kernel.shift >= 64 || !fits_vectors(kernel, kernel.reach())) {
    std::vector<Wide> sums(outputs.points());
    add_taps(kernel, all, input, outputs, sums);
    return add_rounded_sums(kernel, sums, outputs, output);
  }
  Word* const rounded = output_scratch.for_words(outputs.points());
  convolve_and_round_with_vectors(batch_of(kernel, row, all, input, outputs), kernel.shift, rounded);
  output.write(outputs, rounded, axis_slowest(outputs.size, kernel.axis), WriteMode::accumulate);
}

}  // namespace farsim
