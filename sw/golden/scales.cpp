#include "golden/scales.hpp"

#include <cmath>

namespace farsim {

ChargeStatistics::ChargeStatistics(std::span<const double> charges) : count_(static_cast<double>(charges.size())) {
  double squares = 0;
  for (const double charge : charges) {
    largest_ = std::max(largest_, std::abs(charge));
    squares += charge * charge;
    net_ += charge;
  }
  norm_ = std::sqrt(squares);
  if (largest_ == 0) largest_ = 1;  // Any scale serves for zeros.
}

double ChargeStatistics::expected_size(const UnitResponse& response) const {
  constexpr double kLeast = 1e-100;  // A quantity that is always zero still needs an LSB.
  return std::abs(net_ * response.mean) + std::max({norm_ * response.deviation, largest_ * response.peak, kLeast});
}

double grid_lsb(double expected_size, const PrecisionConfig& precision) {
  return std::ldexp(expected_size, precision.headroom_bits - (precision.grid_bits - 1));
}

int shift_for(double ratio, int most) { return ratio < 1 ? 0 : std::min(std::ilogb(ratio), most); }

Word quantize(double value, int bits) {
  const auto limit = static_cast<double>(largest_word(bits));
  return std::llround(std::clamp(value, -limit, limit));
}

}  // namespace farsim
