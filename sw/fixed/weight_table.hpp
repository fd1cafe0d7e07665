#pragma once

#include <array>
#include <vector>

#include "core/limits.hpp"
#include "fixed/word.hpp"

namespace farsim {

/// Rows of weights are padded with zeros to a multiple of this, the most 64-bit lanes that a vector kernel uses.
inline constexpr int kRowAlignment = 8;
static_assert(kMaxSupport % kRowAlignment == 0);

/// A weight for each point of a stencil.
using WeightRow = std::array<Word, kMaxSupport>;

/// Any function of an atom's fraction, for each stencil point, as pieces of polynomial.
///
/// - The fraction's top segment_bits choose the piece. The rest, less half its range, is the signed argument t.
/// - Horner's rule: sum = coefficient + round_shift(sum * t, argument_bits()), wrapped to coefficient_bits().
/// - The last sum is rounded by guard_bits, and saturates at ±largest_word(weight_bits).
struct WeightTable {
  int support = 0;
  int position_bits = 0;
  int segment_bits = 0;  ///< Fewer than position_bits.
  int degree = 0;
  int guard_bits = 0;
  int weight_bits = 0;
  std::vector<Word> coefficients;  ///< By index().
  bool midtown = false;            ///< As Assignment::midtown.

  int argument_bits() const { return position_bits - segment_bits; }
  /// Two bits wider than a weight with its guard bits, because a wide piece has coefficients larger than its values.
  int coefficient_bits() const { return weight_bits + guard_bits + 2; }
  int row_length() const { return (support + kRowAlignment - 1) / kRowAlignment * kRowAlignment; }
  std::size_t index(std::uint32_t segment, int power, int point) const {
    return (std::size_t{segment} * (degree + 1) + power) * row_length() + point;
  }
  std::uint32_t segment_of(std::uint32_t fraction) const { return fraction >> argument_bits(); }
  Word argument_of(std::uint32_t fraction) const {
    return Word{fraction & ((1U << argument_bits()) - 1)} - (Word{1} << (argument_bits() - 1));
  }
};

Word evaluate_weight(const WeightTable& table, int point, std::uint32_t fraction);
WeightRow evaluate_weights(const WeightTable& table, std::uint32_t fraction);

}  // namespace farsim
