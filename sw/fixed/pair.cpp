#include "fixed/pair.hpp"

namespace farsim {
namespace {

/// Products of two words of at most 30 bits need no Wide.
constexpr Word rounded(Word value, int shift) { return (value + (Word{1} << (shift - 1))) >> shift; }

Word horner(const PairCubic& cubic, Word argument, int argument_bits) {
  Word sum = cubic.coefficients[3];
  for (int power = 2; power >= 0; --power) sum = cubic.coefficients[power] + rounded(sum * argument, argument_bits - 1);
  return sum;
}

}  // namespace

std::array<Wide, 4> pair_force(const PairKernel& kernel, const Separation& d, Word charge, Word other_charge,
                               bool is_excluded) {
  const Word squared = squared_length(d);
  const int octave = kernel.octave_of(squared);
  const int bits = kernel.argument_bits();
  // The bits below the leading one give the piece, and then the argument.
  const Word place = squared << std::min(octave, PairKernel::kOctaves - 2) >>
                     (kernel.squared_bits() - 1 - PairKernel::kPieceBits - bits);
  const Word argument = (place & ((Word{1} << bits) - 1)) - (Word{1} << (bits - 1));
  const Word in_octave = place >> bits & ((1 << PairKernel::kPieceBits) - 1);
  const PairPiece& piece =
      kernel.pieces[(is_excluded ? PairKernel::kPieces : 0) + (octave << PairKernel::kPieceBits) + in_octave];

  const Word charges = rounded(charge * other_charge, kernel.charge_shift());
  const Word push = rounded(charges * horner(piece.force, argument, bits), kernel.pair_bits - 2);
  // Ties go to even, which treats both signs alike.
  const auto force = [&](int axis) { return round_shift_even(Wide{push} * d[axis], piece.force.shift); };
  return {force(0), force(1), force(2),
          round_shift_even(Wide{charges} * horner(piece.energy, argument, bits), piece.energy.shift)};
}

}  // namespace farsim
