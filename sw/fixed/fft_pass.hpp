#pragma once

// One pass of the FFT unit over one line of n complex words. Each pass reads the whole line and writes a new one, and
// rounds each output once, with ties to even. Roots of unity have twiddle_bits - 2 fraction bits, so that 1 is exact.

#include <span>
#include <variant>
#include <vector>

#include "fixed/word.hpp"

namespace farsim {

struct Complex {
  Word re = 0;
  Word im = 0;
  bool operator==(const Complex&) const = default;
};

/// A Stockham pass, which leaves the line in natural order. For j < n / radix, with k = j % span:
///   x[q] = in[j + q n / radix] * root[q k n / (span radix)]
///   out[(j - k) radix + k + m span] = (sum over q of x[q] * root[q m n / radix]) / 2^shift
/// Radix 2 keeps x[1] exact. Radices 3 and 5 round x[q] to whole words, then multiply x[q] ± x[radix - q] by the
/// cosines and sines. An inverse pass takes the conjugate roots.
struct ButterflyPass {
  int radix = 2;
  int span = 1;  ///< The product of the radices before it.
  bool inverse = false;
  int shift = 0;
};

/// Turns the transform of 2n real words, taken as n complex ones, into their half spectrum, or back. The real terms
/// for k = 0 and k = n share place 0. For 0 < k <= n / 2, with a = in[k], b = conj(in[n - k]), t = fold[k] (a - b):
///   out[n - k] = conj(a - t) / 2^shift,  then  out[k] = (b + t) / 2^shift
///   out[0] = (re + im, re - im) / 2^shift of in[0], and half of that for the inverse, which takes conj(fold[k]).
struct FoldPass {
  bool inverse = false;
  int shift = 0;
};

/// out[k] = in[k] * gains[k] / 2^shift
struct GainPass {
  std::vector<Word> gains;
  int shift = 0;
};

/// out[k] = (direct[k] * in[k] + mirrored[k] * conj(in[(n - k) % n])) / 2^shift. It serves the few complex lines into
/// which two real lines are packed.
struct MirrorPass {
  std::vector<Complex> direct;
  std::vector<Complex> mirrored;
  int shift = 0;
};

/// A pass that leaves the line unchanged.
struct IdlePass {};

using FftPass = std::variant<IdlePass, ButterflyPass, FoldPass, GainPass, MirrorPass>;

struct FftTables {
  int twiddle_bits = 0;
  std::vector<Complex> roots;  ///< exp(-2πi k / n), for k < n.
  std::vector<Complex> folds;  ///< (1 - i exp(-πi k / n)) / 2, for k <= n / 2. Empty without a FoldPass.

  int fraction_bits() const { return twiddle_bits - 2; }
};

/// `meter` wraps each output to the width of a grid word, and counts overflows.
void run_pass(const FftPass& pass, const FftTables& tables, std::span<const Complex> in, std::span<Complex> out,
              OverflowCounter& meter);

/// Real multiplies for one line of that length.
std::int64_t pass_multiplies(const FftPass& pass, int length);

}  // namespace farsim
