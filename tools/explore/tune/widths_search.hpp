#pragma once

// The search for widths. It knows error and area only as functions of them.

#include <array>
#include <functional>
#include <vector>

#include "config/precision_config.hpp"

namespace farsim {

using Width = int PrecisionConfig::*;

struct WidthKey {
  const char* name;
  Width width;
};

/// In the order of their weight in the area.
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

struct WidthsSpace {
  PrecisionConfig given;
  std::vector<Width> free;  ///< The others stay as given.
  std::function<WidthsTrial(const PrecisionConfig&)> measure;
  std::function<double(const PrecisionConfig&)> area;
};

/// Every free width at its largest. Here and below, a free headroom is the least that does not overflow.
WidthsTrial widest_trial(const WidthsSpace& space);

/// The least area found that meets the target, which `start` must meet. No free width of the result can be one less
/// and give a smaller area that meets it too.
WidthsTrial least_area_trial(const WidthsSpace& space, const WidthsTrial& start, double target);

}  // namespace farsim
