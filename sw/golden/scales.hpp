#pragma once

// How large a quantity is expected to be, from the charges alone, and the value of its least significant bit (LSB).

#include <span>

#include "config/precision_config.hpp"
#include "fixed/word.hpp"

namespace farsim {

/// The statistics of a linear quantity's response to one unit charge, over all positions of that charge.
struct UnitResponse {
  double mean = 0;
  double deviation = 0;  ///< RMS, about the mean.
  double peak = 0;       ///< About the mean.
};

class ChargeStatistics {
 public:
  explicit ChargeStatistics(std::span<const double> charges);

  double largest() const { return largest_; }
  /// The root of the sum of the squared charges.
  double norm() const { return norm_; }
  double count() const { return count_; }
  /// The RMS for charges placed at random, or one atom's peak if that is more, on top of the net charge's mean.
  /// Molecules screen each other and stay below it; the worst case would waste some 14 bits on a protein.
  double expected_size(const UnitResponse& response) const;

 private:
  double largest_ = 0;
  double norm_ = 0;
  double net_ = 0;
  double count_ = 0;
};

/// The LSB of a grid word whose range is 2^headroom_bits times the expected size. Shifts can only halve an LSB, so a
/// plan's real LSB lies between half of this and all of it.
double grid_lsb(double expected_size, const PrecisionConfig& precision);

/// floor(log2(ratio)), within [0, most].
int shift_for(double ratio, int most);

/// Rounds, and saturates at ±largest_word(bits).
Word quantize(double value, int bits);

}  // namespace farsim
