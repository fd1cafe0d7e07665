#include "fixed/transform.hpp"

namespace farsim {
namespace {

/// One line's words in a grid, and their places in an array that alternates real and imaginary parts.
struct LineWords {
  Box box;
  Strides strides;
};

LineWords words_of(const Int3& line, int axis, const Int3& grid, bool real) {
  if (axis == 0) return {{line, {grid[0], 1, 1}}, {real ? 2 : 1, 0, 0}};
  LineWords words{{{2 * line[0], line[1], line[2]}, {2, 1, 1}}, {1, 2, 2}};
  words.box.size[axis] = grid[axis];
  return words;
}

std::vector<Word>& zeroed_parts(std::size_t length) {
  thread_local std::vector<Word> parts;
  parts.assign(2 * length, 0);
  return parts;
}

}  // namespace

const PassList& TransformKernel::passes_of(const Int3& line) const {
  return pass_lists[flat_index({line[0] % pass_list_grid[0], line[1] % pass_list_grid[1], line[2] % pass_list_grid[2]},
                               pass_list_grid)];
}

Box TransformKernel::lines_in(const Box& words) const {
  if (words.empty()) return {};
  Box lines = words;
  lines.origin[0] /= 2;
  lines.size[0] /= 2;
  lines.origin[axis] = 0;
  lines.size[axis] = 1;
  return lines;
}

std::int64_t TransformKernel::memory_bits(const Box& words) const {
  std::int64_t bits = 2 * (std::ssize(tables.roots) + std::ssize(tables.folds)) * tables.twiddle_bits;
  for_each_point(lines_in(words), [&](const Int3& line) {
    for (const FftPass& pass : passes_of(line)) {
      if (std::holds_alternative<GainPass>(pass)) bits += std::int64_t{length} * kernel_bits;
      if (std::holds_alternative<MirrorPass>(pass)) bits += std::int64_t{4} * length * kernel_bits;
    }
  });
  return bits;
}

void read_line(const TransformKernel& kernel, const Int3& place, const Subgrid& input, std::span<Complex> line) {
  const LineWords from = words_of(place, kernel.axis, input.period(), kernel.real_input);
  std::vector<Word>& parts = zeroed_parts(line.size());
  input.read(from.box, parts.data(), from.strides);
  for (std::size_t k = 0; k < line.size(); ++k) line[k] = {parts[2 * k], parts[2 * k + 1]};
}

void write_line(const TransformKernel& kernel, const Int3& place, std::span<const Complex> line, Subgrid& output) {
  std::vector<Word>& parts = zeroed_parts(line.size());
  for (std::size_t k = 0; k < line.size(); ++k) {
    parts[2 * k] = line[k].re;
    parts[2 * k + 1] = line[k].im;
  }
  const LineWords to = words_of(place, kernel.axis, output.period(), kernel.real_output);
  output.write(to.box, parts.data(), to.strides, WriteMode::overwrite);
}

void transform_lines(const TransformKernel& kernel, const Box& words, const Subgrid& input, Subgrid& output,
                     OverflowCounter& meter) {
  std::vector<Complex> line(kernel.length);
  std::vector<Complex> next(kernel.length);
  for_each_point(kernel.lines_in(words), [&](const Int3& place) {
    read_line(kernel, place, input, line);
    for (const FftPass& pass : kernel.passes_of(place)) {
      run_pass(pass, kernel.tables, line, next, meter);
      line.swap(next);
    }
    write_line(kernel, place, line, output);
  });
}

}  // namespace farsim
