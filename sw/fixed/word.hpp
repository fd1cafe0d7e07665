#pragma once

// Two's-complement words of any width up to 64 bits, and the two roundings that the hardware has.

#include <algorithm>
#include <cstdint>

namespace farsim {

using Word = std::int64_t;
/// Holds any product or sum of products exactly.
using Wide = __int128;

constexpr Word largest_word(int bits) { return static_cast<Word>((Wide{1} << (bits - 1)) - 1); }

/// Keeps the low `bits`, as a register of that width would.
constexpr Word wrap_word(Wide value, int bits) {
  return static_cast<Word>(static_cast<std::uint64_t>(value) << (64 - bits)) >> (64 - bits);
}

/// In 64 bits, which is faster than a Wide sum and gives the same word.
constexpr Word wrapped_sum(Word a, Word b, int bits) {
  return wrap_word(static_cast<std::uint64_t>(a) + static_cast<std::uint64_t>(b), bits);
}

/// value / 2^shift, with ties upward. A negative shift multiplies.
constexpr Wide round_shift(Wide value, int shift) {
  return shift <= 0 ? value << -shift : (value + (Wide{1} << (shift - 1))) >> shift;
}

/// Rounds with ties to even, for the FFT: its small shifts often meet ties, and a bias would add up coherently.
constexpr Wide round_shift_even(Wide value, int shift) {
  return shift <= 0 ? value << -shift : (value + (Wide{1} << (shift - 1)) - 1 + ((value >> shift) & 1)) >> shift;
}

/// The least n with 2^n >= count.
constexpr int ceil_log2(std::int64_t count) {
  int n = 0;
  while ((Wide{1} << n) < count) ++n;
  return n;
}

/// Wraps values to a word's width, and counts overflows and unused bits.
class OverflowCounter {
 public:
  explicit OverflowCounter(int bits) : bits_(bits) {}

  /// Takes a Wide, or faster a Word.
  template <class Value>
  Word wrap(Value value) {
    const Word wrapped = wrap_word(value, bits_);
    overflows_ += wrapped != value ? 1 : 0;
    magnitudes_ |= value ^ (value >> (8 * sizeof(Value) - 1));
    return wrapped;
  }

  std::int64_t overflows() const { return overflows_; }
  /// Bits that no value needed; negative after an overflow.
  int spare_bits() const {
    int used = 1;
    for (Wide rest = magnitudes_; rest != 0; rest >>= 1) ++used;
    return bits_ - used;
  }

 private:
  int bits_;
  std::int64_t overflows_ = 0;
  Wide magnitudes_ = 0;
};

}  // namespace farsim
