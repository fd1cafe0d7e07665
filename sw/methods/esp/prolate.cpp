#include "methods/esp/prolate.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>
#include <numeric>
#include <utility>

namespace farsim {

using std::numbers::pi;

// The coefficients are the lowest eigenvector of the operator -d/dx (1 - x²) d/dx + bandwidth² x², which is tridiagonal
// and positive. Its next even eigenvalue is five times as large, so inverse iteration converges at that rate.
Prolate::Prolate(double bandwidth) {
  const int size = 14 + static_cast<int>(bandwidth * 0.6);
  const double c2 = bandwidth * bandwidth;
  std::vector<double> pivots;
  for (int n = 0; n < size; ++n) {
    const double k = 2 * n;
    diagonal_.push_back((2 * k * (k + 1) - 1) / ((2 * k + 3) * (2 * k - 1)));
    beside_.push_back((k + 1) * (k + 2) / ((2 * k + 3) * std::sqrt((2 * k + 1) * (2 * k + 5))));
    const double eliminated = n == 0 ? 0 : c2 * beside_[n - 1] * c2 * beside_[n - 1] / pivots.back();
    pivots.push_back(k * (k + 1) + c2 * diagonal_[n] - eliminated);
  }
  std::vector<double>& v = coefficients_;
  v.resize(size);
  v[0] = 1;
  for (int step = 0; step < 28; ++step) {
    for (int n = 1; n < size; ++n) v[n] -= c2 * beside_[n - 1] / pivots[n - 1] * v[n - 1];
    for (int n = size - 1; n >= 0; --n) v[n] = (v[n] - (n + 1 < size ? c2 * beside_[n] * v[n + 1] : 0)) / pivots[n];
    const double length = std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
    for (double& item : v) item /= length;
  }
  while (std::abs(v.back()) < 1e-18) v.pop_back();
}

Radial Prolate::operator()(double squared) const {
  Radial sum;
  Radial before;  // Already times its entry of beside_.
  Radial own{std::sqrt(0.5), 0};
  for (std::size_t n = 0; n < coefficients_.size(); ++n) {
    sum.value += coefficients_[n] * own.value;
    sum.slope += coefficients_[n] * own.slope;
    const double factor = squared - diagonal_[n];
    const Radial next{(factor * own.value - before.value) / beside_[n],
                      (factor * own.slope + own.value - before.slope) / beside_[n]};
    before = {beside_[n] * own.value, beside_[n] * own.slope};
    own = next;
  }
  return sum;
}

double Prolate::integral() const { return coefficients_[0] * std::sqrt(0.5); }

Splitting prolate_splitting(double cutoff, double bandwidth) {
  const Prolate prolate(bandwidth);
  const double cutoff2 = cutoff * cutoff;
  // The integral of the prolate up to r / cutoff, over r, is its mean up to there.
  const auto far = [=](double r2) {
    if (r2 >= cutoff2) return whole_kernel(1, r2);
    using Rule = boost::math::quadrature::gauss<double, 64>;  // Its points are those in [0, 1].
    Radial mean;
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      const double u2 = Rule::abscissa()[i] * Rule::abscissa()[i];
      const Radial at = prolate(u2 * r2 / cutoff2);
      const double weight = Rule::weights()[i] / (cutoff * prolate.integral());
      mean.value += weight * at.value;
      mean.slope += weight * at.slope * u2 / cutoff2;
    }
    return mean;
  };
  const double per_k2 = cutoff2 / (bandwidth * bandwidth);
  const Radial peak = prolate(0);
  const auto spectrum = [=](double k2) {
    if (per_k2 * k2 > 1) return Radial{};
    const Radial at = prolate(per_k2 * k2);
    const double coulomb = 4 * pi / (k2 * peak.value);
    return Radial{coulomb * at.value, coulomb * (per_k2 * at.slope - at.value / k2)};
  };
  const double variance = -2 * per_k2 * peak.slope / peak.value;  // Of the screening charge, along an axis.
  return {cutoff, std::sqrt(variance), far, spectrum, 2 * pi * variance};
}

Assignment prolate_assignment(int support, double sigma) {
  const double half = support / 2.0;
  // Any wider, and the grid would hold waves past the window's band.
  const double bandwidth = std::clamp(half * half / (sigma * sigma), pi * half, 4 * pi * half);
  const Prolate prolate(bandwidth);
  const double end = prolate(1).value;  // Taken off, so that the energy does not jump as a stencil moves on.
  const auto transform = [=, scale = prolate.integral() / prolate(0).value](double angle) {
    const double phase = angle * half;
    const double of_end = end * (phase == 0 ? 1 : std::sin(phase) / phase);
    return support * (scale * prolate(std::pow(phase / bandwidth, 2)).value - of_end);
  };
  const double area = transform(0);
  return {support, [=](double d) { return (prolate(d * d / (half * half)).value - end) / area; },
          [=](double d) { return 2 * d / (half * half) * prolate(d * d / (half * half)).slope / area; },
          [=](double angle) { return transform(angle) / area; }};
}

}  // namespace farsim
