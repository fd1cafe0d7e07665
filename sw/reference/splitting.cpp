#include "reference/splitting.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace farsim {
namespace {

using std::numbers::pi;

/// erf(x) / x, as a function of x².
Radial erf_over_argument(double x2) {
  constexpr double kAtZero = 2 * std::numbers::inv_sqrtpi;
  if (x2 > 0.01) {
    const double value = std::erf(std::sqrt(x2)) / std::sqrt(x2);
    return {value, (kAtZero * std::exp(-x2) - value) / (2 * x2)};
  }
  Radial sum;  // A Taylor series, since the closed form of the slope loses its digits near zero.
  double power = kAtZero;
  for (int n = 0; n < 8; ++n) {
    sum.value += power / (2 * n + 1);
    sum.slope -= power / (2 * n + 3);
    power *= -x2 / (n + 1);
  }
  return sum;
}

/// The Fourier transform of a unit charge with density (1 - r²)^(n - 1) in the unit ball. It takes x², and returns
/// (2n + 1)!! j_n(x) / x^n.
double ball_transform(int n, double x2) {
  if (x2 < (n + 2) * (n + 2)) {  // The recurrence is unstable here.
    double sum = 0;
    double term = 1;
    for (int m = 1; std::abs(term) > 1e-18; ++m) {
      sum += term;
      term *= -x2 / (2 * m * (2 * n + 2 * m + 1));
    }
    return sum;
  }
  const double x = std::sqrt(x2);
  double previous = std::cos(x);
  double current = std::sin(x) / x;
  for (int m = 0; m < n; ++m) previous = std::exchange(current, (2 * m + 1) * (2 * m + 3) * (current - previous) / x2);
  return current;
}

/// (1 - exp(-x) (1 + x + x²/2)) / x³, whose derivative by x is -3 times the next such remainder of the exponential.
Radial smooth_inverse_cube(double x) {
  const double decay = std::exp(-x);
  if (x > 2) {
    const double value = (1 - decay * (1 + x + x * x / 2)) / (x * x * x);
    return {value, (decay / 2 - 3 * value) / x};
  }
  double remainder = 0;  // The closed form loses its digits near zero.
  double term = 1.0 / 24;
  for (int n = 5; term > 1e-19; term *= x / n++) remainder += term;
  return {decay * (1.0 / 6 + x * remainder), -3 * decay * remainder};
}

/// Williams's splitting of -1/r^6: the far kernel is made of all Gaussians wider than sigma.
Splitting dispersion_splitting(double cutoff, double sigma) {
  const double decay = 1 / (2 * sigma * sigma);
  const auto far = [decay](double r2) {
    const Radial unit = smooth_inverse_cube(decay * r2);
    return Radial{-std::pow(decay, 3) * unit.value, -std::pow(decay, 4) * unit.slope};
  };
  const double volume = -std::pow(pi * decay, 1.5) / 3;
  const auto spectrum = [=](double k2) {
    const double b2 = k2 / (4 * decay);
    if (b2 > 200) return Radial{};
    const double tail = std::sqrt(pi * b2) * std::erfc(std::sqrt(b2)) - std::exp(-b2);
    return Radial{volume * (std::exp(-b2) + 2 * b2 * tail), volume * 3 * tail / (4 * decay)};
  };
  return {.cutoff = cutoff, .width = sigma, .far = far, .spectrum = spectrum, .near_volume = -volume, .power = 6};
}

}  // namespace

Radial whole_kernel(int power, double squared) {
  const double value = power == 1 ? 1 / std::sqrt(squared) : -1 / (squared * squared * squared);
  return {value, -0.5 * power * value / squared};
}

Splitting ewald_splitting(double cutoff, double sigma, int power) {
  if (power == 6) return dispersion_splitting(cutoff, sigma);
  const double alpha = 1 / (std::numbers::sqrt2 * sigma);
  const auto far = [alpha](double r2) {
    const Radial unit = erf_over_argument(alpha * alpha * r2);
    return Radial{alpha * unit.value, alpha * alpha * alpha * unit.slope};
  };
  const auto spectrum = [decay = sigma * sigma / 2](double k2) {
    if (decay * k2 > 200) return Radial{};
    const double value = 4 * pi / k2 * std::exp(-decay * k2);
    return Radial{value, -value * (decay + 1 / k2)};
  };
  return {cutoff, sigma, far, spectrum, 2 * pi * sigma * sigma};
}

Splitting polynomial_splitting(double cutoff, int smoothness) {
  const double cutoff2 = cutoff * cutoff;
  const auto far = [=](double r2) {
    if (r2 >= cutoff2) return Radial{1 / std::sqrt(r2), -0.5 / (r2 * std::sqrt(r2))};
    Radial sum;
    double term = 1 / cutoff;
    for (int j = 0; j <= smoothness; ++j) {
      sum.value += term;
      if (j < smoothness) sum.slope -= term * (j + 0.5) / cutoff2;
      term *= (1 - r2 / cutoff2) * (j + 0.5) / (j + 1);
    }
    return sum;
  };
  const double variance = cutoff2 / (2 * smoothness + 3);  // Of the screening charge, along an axis.
  const auto spectrum = [=](double k2) {
    const double value = 4 * pi / k2 * ball_transform(smoothness, k2 * cutoff2);
    return Radial{value, -(value + 2 * pi * variance * ball_transform(smoothness + 1, k2 * cutoff2)) / k2};
  };
  return {cutoff, std::sqrt(variance), far, spectrum, 2 * pi * variance};
}

}  // namespace farsim
