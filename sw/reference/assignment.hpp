#pragma once

// The ways to spread a charge over grid points.

#include "reference/mesh_method.hpp"

namespace farsim {

/// `sigma` is in spacings.
Assignment gaussian_assignment(int support, double sigma);

/// Kaiser's window, less its value at the ends, so that the energy does not jump when a stencil moves on. At its peak
/// it has the curvature of a Gaussian of `sigma` spacings, as far as a support of this size allows.
Assignment kaiser_assignment(int support, double sigma);

/// A Gaussian of `sigma` spacings, less the parabola that touches it at the stencil's ends. Its weight and slope both
/// end at zero, so neither the energy nor the force jumps when a stencil moves on.
Assignment tapered_assignment(int support, double sigma);

/// The centred cardinal B-spline. Its response is its Fourier transform, raised by the power in its aliases: that has
/// less error than the Euler splines of the first smooth PME, at the same cost.
Assignment bspline_assignment(int order);
double bspline_transform(int order, double angle);

/// Lagrange interpolation through the nearest `points` grid points, an even number.
Assignment lagrange_assignment(int points);

/// Polynomial weights on the `order` points of the atom's own cell, so that no stencil crosses a face.
///
/// Lagrange's weights through evenly spaced points are poor near the faces. These are Lagrange's, smoothed by an even
/// series of derivatives that the response undoes. Their leading error is that of interpolation through Lobatto's
/// points: the least in the force, and none in the potential on a face. Yet the grid is even, and takes convolutions.
Assignment cell_assignment(int order);

/// Where the potential is differentiated.
enum class Gradient {
  of_weights,  ///< One inverse FFT. The forces are the energy's gradient.
  in_k_space,  ///< Three inverse FFTs. The forces add up to zero.
};

}  // namespace farsim
