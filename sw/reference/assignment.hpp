#pragma once

// The ways to spread a charge over grid points.

#include "reference/mesh_method.hpp"

namespace farsim {

/// `sigma` is in spacings.
Assignment gaussian_assignment(int support, double sigma);

/// The centred cardinal B-spline. Its response is its Fourier transform, raised by the power in its aliases: that has
/// less error than the Euler splines of the first smooth PME, at the same cost.
Assignment bspline_assignment(int order);
double bspline_transform(int order, double angle);

/// Lagrange interpolation through the nearest `points` grid points, an even number.
Assignment lagrange_assignment(int points);

/// Where the potential is differentiated.
enum class Gradient {
  of_weights,  ///< One inverse FFT. The forces are the energy's gradient.
  in_k_space,  ///< Three inverse FFTs. The forces add up to zero.
};

}  // namespace farsim
