#include "reference/assignment.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/polynomial.hpp>
#include <cmath>
#include <numbers>
#include <utility>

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

/// I0(2 sqrt(z)) - 1 and its derivative by z, from the power series, which has no singular point at the window's ends.
std::array<double, 2> kaiser_series(double z) {
  double value = 0;
  double slope = 0;
  double term = 1;  // z^(m-1) / (m! (m-1)!)
  for (int m = 1; term > 1e-17 * slope; ++m) {
    value += term * z / m;
    slope += term;
    term *= z / (m * (m + 1));
  }
  return {value, slope};
}

using Polynomial = boost::math::tools::polynomial<double>;

/// The monic polynomial whose roots are the Lobatto points of [-1, 1]: a multiple of P(n) - P(n-2), in Legendre's.
Polynomial lobatto_polynomial(int points) {
  const Polynomial x{0.0, 1.0};
  std::vector<Polynomial> legendre{Polynomial{1.0}, x};
  for (int n = 2; n <= points; ++n)
    legendre.push_back(x * legendre[n - 1] * ((2.0 * n - 1) / n) - legendre[n - 2] * ((n - 1.0) / n));
  return (legendre[points] - legendre[points - 2]) / legendre[points][points];
}

/// The sum of series[m] times the derivative of order 2m.
Polynomial smoothed(Polynomial function, const std::vector<double>& series) {
  Polynomial sum;
  for (const double factor : series) {
    sum += function * factor;
    if (function.size() < 3) break;
    function = function.prime().prime();
  }
  return sum;
}

/// The series that smooths one monic polynomial into another of the same degree and parity.
std::vector<double> series_between(const Polynomial& from, const Polynomial& to) {
  std::vector<double> series{1};
  Polynomial derivative = from;
  while (derivative.degree() >= 2) {
    derivative = derivative.prime().prime();
    const std::size_t power = derivative.degree();
    series.push_back((to[power] - smoothed(from, series)[power]) / derivative[power]);
  }
  return series;
}

}  // namespace

Assignment gaussian_assignment(int support, double sigma) {
  const auto weight = [sigma](double d) {
    return std::exp(-d * d / (2 * sigma * sigma)) / (std::sqrt(2 * std::numbers::pi) * sigma);
  };
  return {support, weight, [=](double d) { return -d / (sigma * sigma) * weight(d); },
          [sigma](double angle) { return std::exp(-sigma * sigma * angle * angle / 2); }};
}

Assignment kaiser_assignment(int support, double sigma) {
  const double half = support / 2.0;
  // Any wider, and the response would vanish for a wave that the grid holds.
  const double beta = std::clamp(half * half / (sigma * sigma), std::numbers::pi * half, 4 * std::numbers::pi * half);
  const auto transform = [=](double angle) {
    const double phase = angle * half;
    const double root = std::sqrt(std::max(beta * beta - phase * phase, 1e-30));
    return support * (std::sinh(root) / root - (phase == 0 ? 1 : std::sin(phase) / phase));
  };
  const double area = transform(0);
  const double rate = beta * beta / (4 * half * half);
  const auto series = [=](double d) { return kaiser_series(rate * std::max(0.0, half * half - d * d)); };
  return {support, [=](double d) { return series(d)[0] / area; },
          [=](double d) { return -2 * rate * d * series(d)[1] / area; },
          [=](double angle) { return transform(angle) / area; }};
}

Assignment tapered_assignment(int support, double sigma) {
  const double half = support / 2.0;
  const auto gaussian = [sigma](double d) { return std::exp(-d * d / (2 * sigma * sigma)); };
  const double edge = gaussian(half);
  const auto shape = [=](double d) { return gaussian(d) - edge * (1 + (half * half - d * d) / (2 * sigma * sigma)); };
  const auto transform = [=](double angle) {
    const auto wave = [&](double d) { return shape(d) * std::cos(angle * d); };
    double sum = 0;
    for (int piece = 0; piece < support; ++piece)
      sum += 2 * boost::math::quadrature::gauss<double, 10>::integrate(wave, piece / 2.0, (piece + 1) / 2.0);
    return sum;
  };
  const double area = transform(0);
  // If sigma is wide for the support, the transform passes through zero, which a solver must not divide by.
  const auto response = [=](double angle) {
    return std::max(transform(angle) / area, gaussian(sigma * sigma * angle));
  };
  return {support, [=](double d) { return shape(d) / area; },
          [=](double d) { return -d / (sigma * sigma) * (gaussian(d) - edge) / area; }, response};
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

// The cell runs from -1 to 1 here, so a spacing is 2 / order.
Assignment cell_assignment(int order) {
  const auto place_of = [order](int point) { return (2.0 * point + 1) / order - 1; };
  const auto product_without = [&](int left_out) {
    Polynomial product{1.0};
    for (int point = 0; point < order; ++point) {
      if (point != left_out) product *= Polynomial{-place_of(point), 1.0};
    }
    return product;
  };
  const std::vector<double> series = series_between(product_without(-1), lobatto_polynomial(order));
  std::vector<Polynomial> weights;
  std::vector<Polynomial> slopes;
  for (int point = 0; point < order; ++point) {
    const Polynomial others = product_without(point);
    weights.push_back(smoothed(others / others(place_of(point)), series));
    slopes.push_back(weights.back().prime() * (-2.0 / order));
  }
  const auto by_offset = [order](std::vector<Polynomial> pieces) {
    return [order, pieces = std::move(pieces)](double d) {
      const int point = std::clamp(static_cast<int>(std::floor(d + order / 2.0)), 0, order - 1);
      return pieces[point](2 * (point - d) + 1 - order);
    };
  };
  const auto response = [order, in_square = Polynomial(series.begin(), series.end())](double angle) {
    return in_square(-angle * angle * order * order / 4);
  };
  return {.support = order,
          .weight = by_offset(weights),
          .slope = by_offset(slopes),
          .response = response,
          .within_cell = true};
}

}  // namespace farsim
