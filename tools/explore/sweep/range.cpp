#include "sweep/range.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "sweep/space.hpp"

namespace farsim {
namespace {

/// So that 3 × 0.1 is the 0.3 that a user would type, and is found again among stored points.
double tidied(double value, double scale) {
  return std::abs(value) < 1e-12 * scale ? 0 : std::strtod(fmt::format("{:.12g}", value).c_str(), nullptr);
}

void check_form(const AxisRange& range) {
  const int ways = int{range.step.has_value()} + int{range.factor.has_value()} + int{range.count.has_value()};
  if (!range.from || !range.to || ways != 1)
    throw InputError("a range needs from, to, and one of step, factor and count");
  if (range.geometric && !range.count) throw InputError("spacing goes with count, not with step or factor");
  if (range.count && (*range.count < 2 || *range.count != std::floor(*range.count)))
    throw InputError("count must be an integer of at least 2");
  if ((range.factor || range.geometric.value_or(false)) &&
      std::min({*range.from, *range.to, range.factor.value_or(1)}) <= 0)
    throw InputError("a geometric range needs numbers above 0");
}

}  // namespace

std::vector<double> range_values(const AxisRange& range, bool whole) {
  check_form(range);
  const bool geometric = range.factor || range.geometric.value_or(false);
  const double span = geometric ? std::log(*range.to / *range.from) : *range.to - *range.from;
  const double stride = range.count ? span / (*range.count - 1) : geometric ? std::log(*range.factor) : *range.step;
  const double steps = span == 0 ? 0 : std::floor(span / stride + 1e-9);
  if (!std::isfinite(steps) || steps < 0) {
    throw InputError(
        fmt::format("this {} never gets from {} to {}", geometric ? "factor" : "step", *range.from, *range.to));
  }
  if (steps >= kMaxSweepPoints)
    throw InputError(fmt::format("the range has {:.10g} values; the limit is {}", steps + 1, kMaxSweepPoints));

  std::vector<double> values;
  for (int i = 0; i <= static_cast<int>(steps); ++i) {
    const double value =
        geometric ? tidied(*range.from * std::exp(i * stride), 0) : tidied(*range.from + i * stride, std::abs(span));
    values.push_back(whole ? std::round(value) : value);
  }
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace farsim
