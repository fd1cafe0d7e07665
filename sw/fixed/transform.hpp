#pragma once

#include "fixed/fft_pass.hpp"
#include "fixed/subgrid.hpp"

namespace farsim {

using PassList = std::vector<FftPass>;

/// What the FFT unit does to every line along one axis of a grid.
///
/// - A complex grid is stored with its real and imaginary words side by side along x, so its x size is doubled.
/// - Along x, a line may instead be read or written as real words alone. Input shorter than `length` is padded with
///   zeros, and output is cut to the grid's size.
/// - All lists have the same number of passes.
struct TransformKernel {
  int axis = 0;
  int length = 0;  ///< Complex words in a line.
  bool real_input = false;
  bool real_output = false;
  int grid_bits = 0;
  int kernel_bits = 0;  ///< The width of the gains.
  FftTables tables;
  std::vector<PassList> pass_lists;
  Int3 pass_list_grid{1, 1, 1};  ///< The shape of pass_lists, by line. On a side of 1, lines share a list.

  /// The passes for one line. Its x coordinate counts complex words, and its coordinate along `axis` is 0.
  const PassList& passes_of(const Int3& line) const;
  /// The lines that a box of words holds, as passes_of() takes them.
  Box lines_in(const Box& words) const;
  /// The memory for the tables, and for the gains of the lines in `words`.
  std::int64_t memory_bits(const Box& words) const;
};

/// These copy one line of `length` complex words from or to a grid, as far as the grid's box holds it. Points outside
/// the box are read as zeros. `place` is a point of lines_in().
void read_line(const TransformKernel& kernel, const Int3& place, const Subgrid& input, std::span<Complex> line);
void write_line(const TransformKernel& kernel, const Int3& place, std::span<const Complex> line, Subgrid& output);

/// Fills the output's box, which may be any part of the input's lines and any interval of points along them. Both may
/// wrap round the grid.
void transform_lines(const TransformKernel& kernel, const Subgrid& input, Subgrid& output, OverflowCounter& meter);

}  // namespace farsim
