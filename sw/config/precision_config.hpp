#pragma once

#include <algorithm>
#include <optional>

namespace farsim {

/// [precision]. The meanings and defaults are in precision_keys.cpp.
struct PrecisionConfig {
  int position_bits{};
  int charge_bits{};
  int weight_bits{};
  int table_segment_bits{};
  int table_degree{};
  int table_guard_bits{};
  int grid_bits{};
  int kernel_bits{};
  int twiddle_bits{};
  int pair_bits{};
  int force_bits{};
  int headroom_bits{};

  /// The segment bits that the tables use: at least one bit of a position is left for its place within the segment.
  int segment_bits() const { return std::min(table_segment_bits, position_bits - 1); }
};

/// [check]
struct CheckConfig {
  double max_arithmetic_error{};
  std::optional<double> max_total_error;
};

}  // namespace farsim
