#pragma once

// The near part of one pair. Lengths are in steps, of which the cutoff has 2^(pair_bits - 1).

#include <bit>
#include <memory>
#include <vector>

#include "core/buckets.hpp"
#include "fixed/atom.hpp"

namespace farsim {

using Separation = Triple<Word>;

/// A cubic with a scale of its own, lowest power first. The sum of the coefficients' sizes fits in pair_bits.
struct PairCubic {
  std::array<Word, 4> coefficients{};
  int shift = 0;  ///< Of the last product, to the force's or the energy's word.
};

struct PairPiece {
  PairCubic force;  ///< Over the distance.
  PairCubic energy;
};

/// The pair pipeline's widths and table.
///
/// The table has 16 pieces for each halving of r², since the kernel is steep at short distances. The last 16 cover what
/// is left, down to zero. Only excluded pairs may come that close.
struct PairKernel {
  static constexpr int kOctaves = 16;
  static constexpr int kPieceBits = 4;
  static constexpr int kPieces = kOctaves << kPieceBits;
  /// The match units see this many of a separation's bits.
  static constexpr int kMatchBits = 8;

  int pair_bits = 0;
  std::vector<PairPiece> pieces;  ///< kPieces for the near kernel, then as many for excluded pairs.

  int charge_bits() const { return pair_bits - 2; }
  int force_bits() const { return pair_bits + 4; }
  Word cutoff() const { return Word{1} << (pair_bits - 1); }
  int squared_bits() const { return 2 * (pair_bits - 1); }
  int argument_bits() const { return pair_bits - 4; }
  int charge_shift() const { return 2 * (charge_bits() - 1) - (pair_bits - 2); }
  int octave_of(Word squared) const {
    return std::min(kOctaves - 1,
                    squared_bits() - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(squared))));
  }
  std::int32_t coarse(Word position) const { return static_cast<std::int32_t>(position >> (pair_bits - kMatchBits)); }
};

/// A match unit's test, on the differences of two coarse positions. It passes every pair within the cutoff.
constexpr bool may_match(std::int32_t x, std::int32_t y, std::int32_t z) {
  constexpr std::int32_t kCutoff = 1 << (PairKernel::kMatchBits - 1);
  const auto least_square = [=](std::int32_t apart) {
    const auto gap = static_cast<std::int16_t>(std::min(std::max((apart < 0 ? -apart : apart) - 1, 0), kCutoff));
    return static_cast<std::int16_t>(gap * gap);
  };
  return least_square(x) + least_square(y) + least_square(z) < kCutoff * kCutoff;
}

/// r², of a pair that is less than twice the cutoff apart along each axis.
constexpr Word squared_length(const Separation& d) { return d[0] * d[0] + d[1] * d[1] + d[2] * d[2]; }

/// The force on the atom that `d` points to, and the pair's energy, before they are wrapped to force_bits(). Swapping
/// the atoms changes only the force's sign. The pair must be within the cutoff.
std::array<Wide, 4> pair_force(const PairKernel& kernel, const Separation& d, Word charge, Word other_charge,
                               bool is_excluded);

/// Which pairs lose their whole interaction.
struct PairExclusions {
  Buckets partners;
  Separation period;
  Word longest_squared = 0;

  /// `d` points to `atom` from an image of `other`. Only the nearest image is excluded, and of two the same one from
  /// either atom.
  bool excludes(std::int32_t atom, std::int32_t other, const Separation& d) const {
    if (squared_length(d) > longest_squared || std::ranges::count(partners.of(atom), other) == 0) return false;
    return std::ranges::all_of(kAxes, [&](int axis) {
      const Word twice = (atom < other ? 2 : -2) * d[axis];
      return twice >= -period[axis] && twice < period[axis];
    });
  }
};

/// A system as the near part holds it.
struct NearFrame {
  std::shared_ptr<const PairKernel> kernel;
  std::vector<Record> atoms;  ///< Inside the cell.
  PairExclusions exclusions;

  const Separation& period() const { return exclusions.period; }
  /// Of a coordinate, without a sign.
  int position_bits() const { return ceil_log2(std::ranges::max(period().values)); }
  int position_record_bits() const { return 3 * position_bits() + kernel->charge_bits(); }
  int force_record_bits() const { return 4 * kernel->force_bits(); }
};

}  // namespace farsim
