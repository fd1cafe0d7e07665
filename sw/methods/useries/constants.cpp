#include "methods/useries/constants.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <complex>
#include <functional>
#include <map>
#include <numbers>
#include <tuple>
#include <utility>
#include <vector>

#include "core/errors.hpp"

namespace farsim {
namespace {

using Real = long double;
using Complex = std::complex<Real>;
using Function = std::function<Real(Real)>;

constexpr Real kPi = std::numbers::pi_v<Real>;
constexpr Real kFirstX = -0.5L;  // The search runs over x = ln(r / sigma).
constexpr Real kLastX = 3;
constexpr Real kStep = 1e-3L;
constexpr Real kSnapDistance = 1e-9L;

// Stirling's series, after the recurrence has moved the argument to where it converges.
Complex log_gamma(Complex z) {
  Complex passed = 1;
  for (; std::abs(z) < 40; z += 1) passed *= z;
  const Complex w = 1.0L / (z * z);
  const Complex series = (1.0L / 12 - w * (1.0L / 360 - w * (1.0L / 1260 - w * (1.0L / 1680 - w / 1188.0L)))) / z;
  return (z - 0.5L) * std::log(z) - z + std::log(2 * kPi) / 2 + series - std::log(passed);
}

Real mellin(int power) { return std::exp2(power / 2.0L - 1) * std::tgamma(power / 2.0L); }

/// A function of x, with its first two derivatives.
struct Jet {
  Real value = 0;
  Real first = 0;
  Real second = 0;
};

// The conditions at the cutoff depend on differences as small as the series' error, 1e-15 for base 1.15. So that error
// is computed from its Fourier series (Eq. A3), which avoids cancellation.
class Series {
 public:
  Series(Real base, int power) : power_(power), log_base_(std::log(base)), height_(log_base_ / mellin(power)) {
    for (int n = 1; n <= 14; ++n) {
      const Real frequency = 2 * kPi * n / log_base_;
      const Complex phase{0, frequency * std::log(2.0L) / 2};
      harmonics_.push_back(2 / std::tgamma(power_ / 2) * std::exp(log_gamma({power_ / 2, frequency / 2}) + phase));
    }
  }

  /// r^power times the term of unit width.
  Real term(Real x) const { return height_ * std::exp(power_ * x - std::exp(2 * x) / 2); }

  /// 1 - r^power * (the terms j >= 1): what the narrowest Gaussian has to match.
  Jet gap(Real x) const {
    Jet gap;
    for (Real y = x; y < 3.5L; y += log_base_) {
      const Real r2 = std::exp(2 * y);
      const Real value = term(y);
      gap.value += value;
      gap.first += value * (power_ - r2);
      gap.second += value * ((power_ - r2) * (power_ - r2) - 2 * r2);
    }
    const Complex turn = std::polar(1.0L, -2 * kPi * x / log_base_);
    Complex phase = 1;
    Real frequency = 0;
    for (const Complex& harmonic : harmonics_) {
      phase *= turn;
      frequency += 2 * kPi / log_base_;
      const Complex error = harmonic * phase;
      gap.value -= error.real();
      gap.first -= frequency * error.imag();
      gap.second += frequency * frequency * error.real();
    }
    return gap;
  }

  /// Zero where Eq. 26 holds, with w0 from Eq. 25.
  Real slope_mismatch(Real x) const {
    const Jet g = gap(x);
    return g.first - g.value * (power_ - std::exp(2 * x));
  }

  Real slope_mismatch_derivative(Real x) const {
    const Jet g = gap(x);
    return g.second - g.first * (power_ - std::exp(2 * x)) + 2 * std::exp(2 * x) * g.value;
  }

 private:
  Real power_;
  Real log_base_;
  Real height_;
  std::vector<Complex> harmonics_;
};

Real root_between(const Function& function, Real low, Real high) {
  boost::uintmax_t iterations = 200;
  const auto bracket =
      boost::math::tools::toms748_solve(function, low, high, boost::math::tools::eps_tolerance<Real>(58), iterations);
  return (bracket.first + bracket.second) / 2;
}

/// The first x past `start` at which the function falls through zero.
Real next_fall(const Function& function, Real start) {
  bool positive = function(start) > 0;
  for (int step = 1; start + step * kStep < kLastX; ++step) {
    const Real x = start + step * kStep;
    const bool was_positive = std::exchange(positive, function(x) > 0);
    if (was_positive && !positive) return root_between(function, x - kStep, x);
  }
  throw InfeasibleError("the u-series has no solution for this method.base and method.construction: change either");
}

USeriesConstants constants_at(Real base, int power, Real x, Real log_width = 0) {
  const Series series(base, power);
  return {static_cast<double>(base), static_cast<double>(std::exp(x)),
          static_cast<double>(series.gap(x).value / series.term(x - log_width) / std::exp(log_width)),
          static_cast<double>(std::exp(log_width))};
}

// The mismatch starts negative, and its first root lies before the first peak that reaches zero. Going from peak to
// peak finds the double roots of Eq. 27, which no bracket holds.
USeriesConstants solve_c1(Real base, int power) {
  const Series series(base, power);
  for (Real start = kFirstX;;) {
    const Real peak = next_fall([&](Real x) { return series.slope_mismatch_derivative(x); }, start);
    const auto peak_of = [&](const Series& other) {
      return root_between([&](Real x) { return other.slope_mismatch_derivative(x); }, peak - kStep, peak + kStep);
    };
    const auto height_at_base = [&](Real other_base) {
      const Series other(other_base, power);
      return other.slope_mismatch(peak_of(other));
    };
    if (height_at_base(base - kSnapDistance) * height_at_base(base + kSnapDistance) <= 0) {
      const Real snapped = root_between(height_at_base, base - kSnapDistance, base + kSnapDistance);
      return constants_at(snapped, power, peak_of(Series(snapped, power)));
    }
    if (series.slope_mismatch(peak) > 0) {
      return constants_at(base, power, root_between([&](Real x) { return series.slope_mismatch(x); }, start, peak));
    }
    start = peak + kStep;
  }
}

// Eq. 28. A Gaussian term of width s has (ln term)' = power - (r/s)² and (ln term)'' = -2 (r/s)².
USeriesConstants solve_c2(Real base, int power) {
  const Series series(base, power);
  const auto curvature_mismatch = [&](Real x) {
    const Jet g = series.gap(x);
    return g.second * g.value - g.first * g.first + 2 * g.value * (power * g.value - g.first);
  };
  const Real x = next_fall(curvature_mismatch, kFirstX);
  const Jet g = series.gap(x);
  return constants_at(base, power, x, x - std::log(power - g.first / g.value) / 2);
}

USeriesConstants solve(double base, Construction construction, int power) {
  if (construction == Construction::c1) return solve_c1(base, power);
  if (construction == Construction::c2) return solve_c2(base, power);
  const Series series(base, power);
  const Real x = next_fall([&](Real y) { return series.gap(y).value - series.term(y); }, kFirstX);
  return {base, static_cast<double>(std::exp(x)), 1, 1};
}

}  // namespace

double gaussian_mellin(int power) { return static_cast<double>(mellin(power)); }

// Solutions are cached: each takes milliseconds, and the tuner asks for the same few many times.
USeriesConstants solve_useries(double base, Construction construction, int power) {
  thread_local std::map<std::tuple<double, Construction, int>, USeriesConstants> solved;
  const auto known = solved.find({base, construction, power});
  return known != solved.end() ? known->second : solved[{base, construction, power}] = solve(base, construction, power);
}

}  // namespace farsim
