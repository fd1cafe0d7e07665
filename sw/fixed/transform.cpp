#include "fixed/transform.hpp"

#include <algorithm>

namespace farsim {
namespace {

/// The words of one line that lie in a box.
Box words_of(const Int3& line, int axis, const Box& box) {
  Box words{{2 * line[0], line[1], line[2]}, {2, 1, 1}};
  words.origin[axis] = box.origin[axis];
  words.size[axis] = box.size[axis];
  return words;
}

/// Calls visit(index, point, imaginary) for those words in their order, with the point of the line that each belongs
/// to.
template <class Visit>
void for_each_word(int axis, const Subgrid& grid, bool real, Visit visit) {
  const int period = grid.period()[axis];
  for (int i = 0, at = wrap_index(grid.box().origin[axis], period); i < grid.box().size[axis]; ++i) {
    if (axis == 0) {
      visit(i, real ? at : at / 2, !real && at % 2 == 1);
    } else {
      visit(2 * i, at, false);
      visit(2 * i + 1, at, true);
    }
    at = at + 1 == period ? 0 : at + 1;
  }
}

Word* room_for(const Box& words) {
  thread_local std::vector<Word> room;
  room.resize(words.points());
  return room.data();
}

}  // namespace

const PassList& TransformKernel::passes_of(const Int3& line) const {
  Int3 own;
  for (int side : kAxes) own[side] = wrap_index(line[side], pass_list_grid[side]);
  return pass_lists[flat_index(own, pass_list_grid)];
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
  const Box box = words_of(place, kernel.axis, input.box());
  Word* const words = room_for(box);
  input.read(box, words, x_fastest(box.size));
  std::ranges::fill(line, Complex{});
  for_each_word(kernel.axis, input, kernel.real_input, [&](int index, int point, bool imaginary) {
    (imaginary ? line[point].im : line[point].re) = words[index];
  });
}

void write_line(const TransformKernel& kernel, const Int3& place, std::span<const Complex> line, Subgrid& output) {
  const Box box = words_of(place, kernel.axis, output.box());
  Word* const words = room_for(box);
  for_each_word(kernel.axis, output, kernel.real_output, [&](int index, int point, bool imaginary) {
    words[index] = imaginary ? line[point].im : line[point].re;
  });
  output.write(box, words, x_fastest(box.size), WriteMode::overwrite);
}

void transform_lines(const TransformKernel& kernel, const Subgrid& input, Subgrid& output, OverflowCounter& meter) {
  std::vector<Complex> line(kernel.length);
  std::vector<Complex> next(kernel.length);
  for_each_point(kernel.lines_in(output.box()), [&](const Int3& place) {
    read_line(kernel, place, input, line);
    for (const FftPass& pass : kernel.passes_of(place)) {
      run_pass(pass, kernel.tables, line, next, meter);
      line.swap(next);
    }
    write_line(kernel, place, line, output);
  });
}

}  // namespace farsim
