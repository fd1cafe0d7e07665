#include "units/convolution/sweeps.hpp"

#include <algorithm>

namespace farsim {
namespace {

/// From one position to the next, an output's inputs move by `down`. So they do from tap k to tap k + up * down.
std::vector<Sweep> sweeps_of(const ConvolutionKernel& kernel, TapRange range, int first_output, int positions) {
  const int centre = first_output * kernel.down;
  const int tap_step = kernel.up * kernel.down;
  std::vector<Sweep> sweeps;
  for (std::size_t row = 0; row < kernel.rows.size(); ++row) {
    const std::vector<Word>& taps = kernel.rows[row].taps;
    const int end = std::min(range.end, static_cast<int>(taps.size()));
    int first = range.first;
    while (first < end && taps[first] == 0) ++first;
    for (int k = first; k < std::min(end, first + tap_step); ++k) {
      const int count = ceil_div(end - k, tap_step);
      const bool upper = (centre + k) % kernel.up == 0;
      const bool lower = (centre - k) % kernel.up == 0 && (k > 0 || count > 1);
      if (!upper && !lower) continue;
      sweeps.push_back({row, k, count, upper, lower, (centre + k) / kernel.up,
                        (centre - k) / kernel.up + (positions - 1) * kernel.down});
    }
  }
  if (sweeps.empty()) sweeps.emplace_back();
  return sweeps;
}

}  // namespace

ConvolutionTiles::ConvolutionTiles(const Program& program, const NodeProgram& node, const ConvolveOp& operation,
                                   const TileShape& shape)
    : kernel(program.kernels->convolutions[operation.kernel]),
      input(node.boxes[operation.input]),
      output(node.boxes[operation.output]),
      input_period(program.buffers[operation.input].size),
      input_traversal(program.buffers[operation.input].traversal),
      output_traversal(program.buffers[operation.output].traversal) {
  const int axis = kernel.axis;
  Box plane = output;
  plane.size[axis] = 1;
  std::vector<Int3> lines;
  for_each_point(plane, [&](const Int3& line) { lines.push_back(line); });
  for (std::span<const Int3> rest = lines; !rest.empty(); rest = rest.subspan(line_groups.back().size())) {
    std::span<const Int3> group = rest.first(std::min<std::size_t>(rest.size(), shape.lines));
    // Lines that wrap round the input may need more than one access.
    for (std::size_t row = 0; row < kernel.rows.size(); ++row)
      group = group.first(words_in_one_access(inputs(group, row)));
    // A few lines less are better than a second turn for each plane.
    const std::vector<std::int64_t> words = inputs(group, 0);
    std::size_t in_one_turn = 1;
    while (in_one_turn < words.size() && turns_of(std::span(words).first(in_one_turn + 1), shape.banks) == 1)
      ++in_one_turn;
    if (words.size() < rest.size() && in_one_turn * turns_of(words, shape.banks) > words.size())
      group = group.first(in_one_turn);
    line_groups.emplace_back(group.begin(), group.end());
  }

  for (int phase = 0; phase < kernel.up; ++phase) {
    for (int first = output.origin[axis] + phase; first < output.end(axis); first += shape.positions * kernel.up) {
      const int count = std::min(shape.positions, ceil_div(output.end(axis) - first, kernel.up));
      position_groups.push_back({first, count, sweeps_of(kernel, operation.taps, first, count)});
    }
  }
}

std::vector<std::int64_t> ConvolutionTiles::inputs(std::span<const Int3> lines, std::size_t row) const {
  std::vector<std::int64_t> addresses;
  for (const Int3& line : lines) {
    Int3 point = line + kernel.rows[row].offset;
    point[kernel.axis] = input.origin[kernel.axis];
    addresses.push_back(address_in(input, input_period, point, input_traversal));
  }
  return addresses;
}

std::vector<std::int64_t> ConvolutionTiles::outputs(std::span<const Int3> lines) const {
  std::vector<std::int64_t> addresses;
  for (const Int3& line : lines) addresses.push_back(address_in(output, output.size, line, output_traversal));
  return addresses;
}

}  // namespace farsim
