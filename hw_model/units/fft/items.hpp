#pragma once

// A pass of the FFT as the items that one lane takes.

#include <array>
#include <map>
#include <vector>

#include "fixed/fft_pass.hpp"

namespace farsim {

/// As rtl/fft/fft_pkg.sv numbers them.
enum class FftOp : std::uint8_t { radix2, radix3, radix5, fold, gain, mirror, twiddle };

/// Its words are places in a store of complex words.
struct FftItem {
  static constexpr int kUnused = -1;
  static constexpr int kZero = 0;  ///< The place of a word that stays zero.

  struct Step {
    std::array<int, 3> x{kUnused, kUnused, kUnused};
    Complex factor;
  };

  std::array<Step, 2> steps;
  bool inverse = false;
  int shift = 0;
  int first = kUnused;
  int second = kUnused;  ///< Where this is `first` too, `first` wins.
  int total = kUnused;
};

constexpr int steps_of(FftOp op) { return op == FftOp::radix5 || op == FftOp::mirror ? 2 : 1; }

/// Adds the items of one pass over a line of `length` words, from the places at `in` to those at `out`. Its twiddles
/// work in place, and must come before its other items.
void list_items(const FftPass& pass, const FftTables& tables, int length, int in, int out,
                std::map<FftOp, std::vector<FftItem>>& items);

}  // namespace farsim
