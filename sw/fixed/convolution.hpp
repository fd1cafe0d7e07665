#pragma once

#include <span>
#include <vector>

#include "fixed/subgrid.hpp"

namespace farsim {

/// The symmetric taps of one line convolution, from the centre outward, and its input's offset on the other two axes.
struct TapRow {
  Int3 offset;
  std::vector<Word> taps;
};

/// A sum of line convolutions along one axis. With one row it is a round of a separable kernel; with many, a stencil.
///
///   sum[i] = over rows and k of taps[|k|] * input[offset + (i * down + k) / up], where that index is whole
///   output[i] += round_shift(sum[i], shift)
///
/// The sum is exact, so its taps may be taken in any order, and inputs +k and -k added before their one multiply.
struct ConvolutionKernel {
  int axis = 0;
  int down = 1;
  int up = 1;
  std::vector<TapRow> rows;
  int shift = 0;  ///< From 0 to grid_bits + kernel_bits.
  int grid_bits = 0;
  int kernel_bits = 0;

  bool is_stencil() const { return rows.size() > 1 || rows[0].offset != Int3{}; }
  /// The largest |k|.
  int reach() const;
  /// The width that holds any sum.
  int sum_bits() const;
  std::int64_t memory_bits() const;
};

/// The taps with first <= |k| < end.
struct TapRange {
  int first = 0;
  int end = 0;

  bool operator==(const TapRange&) const = default;
};

/// All inputs that the outputs need for taps up to `reach`. The box may wrap round the grid.
Box convolution_inputs(const ConvolutionKernel& kernel, const Box& outputs, int reach);

/// The multiplies that the taps in `range` of one row take, with each symmetric pair counted once.
std::int64_t convolution_multiplies(const ConvolutionKernel& kernel, const TapRow& row, const Box& outputs,
                                    TapRange range);

/// Lines side by side: inputs and outputs are indexed [place along the axis][line].
struct LineBatch {
  std::span<const Word> taps;  ///< All of the row's taps; `range` selects among them.
  TapRange range;
  int down = 1;
  int up = 1;
  int first_output = 0;
  int outputs = 0;
  int first_input = 0;
  std::int64_t lines = 0;
  const Word* inputs = nullptr;

  /// Calls visit(tap, inputs) for each row of inputs that the given output takes.
  template <class Visit>
  void for_each_tap(int output, Visit visit) const {
    const int centre = (first_output + output) * down;
    const auto row = [&](int fine) { return inputs + ((up == 1 ? fine : fine / up) - first_input) * lines; };
    for (int k = range.first; k < range.end; ++k) {
      if (up == 1 || (centre + k) % up == 0) visit(taps[k], row(centre + k));
      if (k != 0 && (up == 1 || (centre - k) % up == 0)) visit(taps[k], row(centre - k));
    }
  }
};

/// Adds to `sums`. It is the scalar kernel, without vector instructions.
void convolve_lines(const LineBatch& batch, Wide* sums);

/// Adds the products of the taps in `range`, of every row, to `sums`, which has an entry for each output.
void add_taps(const ConvolutionKernel& kernel, TapRange range, const Subgrid& input, const Box& outputs,
              std::span<Wide> sums);

/// Rounds finished sums, and adds them to the output.
void add_rounded_sums(const ConvolutionKernel& kernel, std::span<const Wide> sums, const Box& outputs, Subgrid& output);

/// Both of those, for all taps. It is faster where it needs no Wide sums.
void add_convolution(const ConvolutionKernel& kernel, const Subgrid& input, const Box& outputs, Subgrid& output);

}  // namespace farsim
