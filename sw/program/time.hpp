#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>

namespace farsim {

/// Simulated time. Integers keep sums exact, so that no order of events can change a result.
using Time = std::chrono::duration<std::int64_t, std::femto>;

/// The limit on a run's simulated time. It leaves a margin for sums, since Time itself overflows at 2.5 hours.
inline constexpr Time kLongestRun = std::chrono::hours{1};

inline Time from_ns(double ns) { return Time{std::llround(ns * 1e6)}; }
constexpr double to_ns(Time time) { return static_cast<double>(time.count()) / 1e6; }

using Cycles = std::int64_t;

class Clock {
 public:
  explicit Clock(double ghz) : period_(from_ns(1 / ghz)) {}

  Time period() const { return period_; }
  Time time_of(Cycles cycles) const { return cycles * period_; }
  /// The cycles that cover this time, rounded up.
  Cycles cycles_in(Time time) const { return (time + period_ - Time{1}) / period_; }

 private:
  Time period_;
};

}  // namespace farsim
