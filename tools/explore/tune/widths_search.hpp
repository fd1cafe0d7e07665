#pragma once

// The search for word widths. It sees error and area only as functions of the widths.

#include <array>
#include <functional>
#include <vector>

#include "config/config.hpp"

namespace farsim {

using Width = int PrecisionConfig::*;

struct WidthKey {
  const char* name;
  Width width;
};

/// The keys that the search may change, those with the most effect on area first.
inline constexpr std::array<WidthKey, 11> kWidthKeys{{
    {"precision.grid_bits", &PrecisionConfig::grid_bits},
    {"precision.kernel_bits", &PrecisionConfig::kernel_bits},
    {"precision.twiddle_bits", &PrecisionConfig::twiddle_bits},
    {"precision.weight_bits", &PrecisionConfig::weight_bits},
    {"precision.table_segment_bits", &PrecisionConfig::table_segment_bits},
    {"precision.table_degree", &PrecisionConfig::table_degree},
    {"precision.position_bits", &PrecisionConfig::position_bits},
    {"precision.table_guard_bits", &PrecisionConfig::table_guard_bits},
    {"precision.charge_bits", &PrecisionConfig::charge_bits},
    {"precision.force_bits", &PrecisionConfig::force_bits},
    {"precision.headroom_bits", &PrecisionConfig::headroom_bits},
}};

struct WidthsTrial {
  PrecisionConfig widths;
  double error = 0;
  int spare_bits = 0;  ///< Negative after an overflow.

  bool overflows() const { return spare_bits < 0; }
  bool meets(double target) const { return !overflows() && error <= target; }
};

/// The larger error and the fewer spare bits of two trials of the same widths.
WidthsTrial worse_of(const WidthsTrial& a, const WidthsTrial& b);

/// The widths that the user did not set. The twiddles' counts only with an FFT.
std::vector<Width> open_widths(const Config& config, bool uses_fft);

struct WidthsSpace {
  PrecisionConfig given;
  std::vector<Width> free;  ///< The widths to search. The others stay as given.
  std::function<WidthsTrial(const PrecisionConfig&)> measure;
  std::function<double(const PrecisionConfig&)> area;
};

/// Measures every free width at its largest. Here and below, a free headroom is the least that does not overflow.
WidthsTrial widest_trial(const WidthsSpace& space);

/// The smallest area found that meets the target. `start` must meet it. The result is a local minimum: no free width
/// can lose one bit, save area, and still meet the target.
WidthsTrial least_area_trial(const WidthsSpace& space, const WidthsTrial& start, double target);

}  // namespace farsim
