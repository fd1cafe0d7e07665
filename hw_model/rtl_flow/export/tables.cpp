#include "export/tables.hpp"

#include <fmt/core.h>

#include "core/triple.hpp"
#include "export/hex.hpp"

namespace farsim {
namespace {

/// As table_evaluator loads it.
std::string weights_text(const WeightTable& table, int shift) {
  std::string text = fmt::format(
      "// support_i = {}, shift_i = {}. Word point * {} + segment has {} coefficients of {} bits, lowest power "
      "lowest.\n",
      table.support, shift, 1 << table.segment_bits, table.degree + 1, table.coefficient_bits());
  for (int point = 0; point < table.support; ++point) {
    for (std::uint32_t segment = 0; segment < 1U << table.segment_bits; ++segment) {
      std::vector<Word> piece;
      for (int power = 0; power <= table.degree; ++power)
        piece.push_back(table.coefficients[table.index(segment, power, point)]);
      text += hex_line(packed(piece, table.coefficient_bits()));
    }
  }
  return text;
}

std::string taps_text(const ConvolutionKernel& kernel) {
  std::string text = fmt::format("// Taps of {} bits along {}, from the centre outward. Down {}, up {}, shift {}.\n",
                                 kernel.kernel_bits, kAxisNames[kernel.axis], kernel.down, kernel.up, kernel.shift);
  for (const TapRow& row : kernel.rows) {
    text += fmt::format("// The row at ({}, {}, {}):\n", row.offset[0], row.offset[1], row.offset[2]);
    for (const Word& tap : row.taps) text += hex_line(packed({&tap, 1}, kernel.kernel_bits));
  }
  return text;
}

std::string factors_text(std::string_view formula, const TransformKernel& kernel, std::span<const Complex> factors) {
  std::string text = fmt::format(
      "// Word k is {} with n = {}, along {}, times 2^{}. Its parts have {} bits, the real one lowest.\n", formula,
      kernel.length, kAxisNames[kernel.axis], kernel.tables.fraction_bits(), kernel.tables.twiddle_bits);
  for (const Complex& factor : factors)
    text += hex_line(packed(std::array{factor.re, factor.im}, kernel.tables.twiddle_bits));
  return text;
}

}  // namespace

std::vector<NamedText> table_files(const KernelSet& kernels) {
  std::vector<NamedText> files;
  const auto add = [&](std::string_view kind, std::size_t index, std::string_view part, std::string text) {
    files.push_back({fmt::format("{}{}_{}.hex", kind, index, part), std::move(text)});
  };
  for (std::size_t i = 0; i < kernels.spreads.size(); ++i)
    add("spread", i, "weights", weights_text(kernels.spreads[i].weights, kernels.spreads[i].point_shift));
  for (std::size_t i = 0; i < kernels.interpolations.size(); ++i) {
    const InterpolationKernel& kernel = kernels.interpolations[i];
    add("interpolate", i, "weights", weights_text(kernel.weights, kernel.sum_shift));
    add("interpolate", i, "slopes", weights_text(kernel.slopes, kernel.sum_shift));
  }
  for (std::size_t i = 0; i < kernels.convolutions.size(); ++i)
    add("convolution", i, "taps", taps_text(kernels.convolutions[i]));
  for (std::size_t i = 0; i < kernels.transforms.size(); ++i) {
    const TransformKernel& kernel = kernels.transforms[i];
    add("fft", i, "roots", factors_text("exp(-2 pi i k / n)", kernel, kernel.tables.roots));
    if (!kernel.tables.folds.empty())
      add("fft", i, "folds", factors_text("(1 - i exp(-pi i k / n)) / 2", kernel, kernel.tables.folds));
  }
  return files;
}

}  // namespace farsim
