#include "reference/assignment.hpp"

#include <cmath>
#include <numbers>

namespace farsim {
namespace {

/// Cox and de Boor's recurrence.
double bspline(int order, double d) {
  const double x = d + order / 2.0;
  if (x < 0 || x >= order) return 0;
  const int piece = static_cast<int>(x);
  const double t = x - piece;
  std::vector<double> values(order);  // At t, t + 1, ...
  values[0] = 1;
  for (int k = 2; k <= order; ++k) {
    for (int i = k - 1; i >= 0; --i) {
      values[i] = ((t + i) * values[i] + (i > 0 ? (k - t - i) * values[i - 1] : 0)) / (k - 1);
    }
  }
  return values[piece];
}

/// The Lagrange weight and its slope.
std::array<double, 2> lagrange(int points, double d) {
  const int own = static_cast<int>(std::floor(d + points / 2.0));
  if (own < 0 || own >= points) return {0, 0};
  double value = 1;
  double slope = 0;
  for (int other = 0; other < points; ++other) {
    if (other == own) continue;
    const double factor = 1 - d / (own - other);
    slope = slope * factor - value / (own - other);
    value *= factor;
  }
  return {value, slope};
}

}  // namespace

Assignment gaussian_assignment(int support, double sigma) {
  const auto weight = [sigma](double d) {
    return std::exp(-d * d / (2 * sigma * sigma)) / (std::sqrt(2 * std::numbers::pi) * sigma);
  };
  return {support, weight, [=](double d) { return -d / (sigma * sigma) * weight(d); },
          [sigma](double angle) { return std::exp(-sigma * sigma * angle * angle / 2); }};
}

double bspline_transform(int order, double angle) {
  return angle == 0 ? 1 : std::pow(std::sin(angle / 2) / (angle / 2), order);
}

Assignment bspline_assignment(int order) {
  std::vector<double> overlaps(order);  // These taps' response is the squared transform, summed over all aliases.
  for (int point = 0; point < order; ++point) overlaps[point] = bspline(2 * order, point);
  return {order, [order](double d) { return bspline(order, d); },
          [order](double d) { return bspline(order - 1, d + 0.5) - bspline(order - 1, d - 0.5); },
          [=](double angle) { return taps_response(overlaps, angle) / bspline_transform(order, angle); }};
}

Assignment lagrange_assignment(int points) {
  return {points, [points](double d) { return lagrange(points, d)[0]; },
          [points](double d) { return lagrange(points, d)[1]; }, [](double) { return 1.0; }};
}

}  // namespace farsim
