#pragma once

#include <optional>
#include <vector>

namespace farsim {

/// An axis written as { from, to, ... }, with one of step, factor and count.
struct AxisRange {
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> step;
  std::optional<double> factor;
  std::optional<double> count;
  std::optional<bool> geometric;  ///< How `count` values are spaced.
};

/// From `from` towards `to`, which is included if a step lands on it. With `whole`, values are rounded to integers and
/// repeats dropped. Throws InputError.
std::vector<double> range_values(const AxisRange& range, bool whole);

}  // namespace farsim
