#include "solvation/bicgstab.hpp"

#include <cmath>
#include <numeric>

namespace farsim {
namespace {

using Vector = std::vector<double>;

double inner(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void add_scaled(Vector& sum, double scale, const Vector& other) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += scale * other[i];
}

}  // namespace

IterativeSolution bicgstab(const std::function<Vector(const Vector&)>& product, const Vector& right_side,
                           double tolerance, int most_iterations, const std::function<void(double)>& report) {
  const double start = inner(right_side, right_side);
  IterativeSolution solution{Vector(right_side.size()), 0, start > 0 ? 1.0 : 0.0};
  Vector residual = right_side;
  Vector direction = right_side;
  double overlap = start;
  // Moves by `length` along a vector with this image, and returns whether to go on.
  const auto step = [&](double length, const Vector& along, const Vector& image) {
    if (!std::isfinite(length) || length == 0) return false;
    add_scaled(solution.values, length, along);
    add_scaled(residual, -length, image);
    solution.residual = std::sqrt(inner(residual, residual) / start);
    return solution.residual > tolerance;
  };
  while (solution.residual > tolerance && solution.iterations < most_iterations) {
    report(solution.residual);
    ++solution.iterations;
    const Vector image = product(direction);
    const double alpha = overlap / inner(right_side, image);
    if (!step(alpha, direction, image)) break;
    const Vector of_residual = product(residual);
    const double omega = inner(of_residual, residual) / inner(of_residual, of_residual);
    if (!step(omega, residual, of_residual)) break;

    const double next_overlap = inner(right_side, residual);
    const double beta = next_overlap / overlap * alpha / omega;
    overlap = next_overlap;
    for (std::size_t i = 0; i < direction.size(); ++i)
      direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
  }
  return solution;
}

}  // namespace farsim
