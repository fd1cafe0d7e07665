// What the levels of multilevel summation are made of. A kernel lies on a periodic grid of `size` points in `cell`, and
// acts between the coefficients of B-splines.
#pragma once

#include "core/cell.hpp"
#include "reference/mesh_method.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// In vacuum, the top kernel has a kink half a grid away. Its ringing dies out in this many top spacings.
int kink_margin(int order);

/// The B-spline's two-scale relation: binomial coefficients, from the middle.
std::vector<double> two_scale_taps(int order);

/// From point 0 to the nearest image of a point.
Vec3 offset_of(const Int3& point, const Int3& size, const Vec3& spacings);

/// The kernel on the grid, from its gains.
Grid inverse_dft(const Grid& gain, const Int3& size);

/// The coefficients of the spline through the kernel's values at the nearest image.
Grid interpolated_kernel(const RadialFunction& kernel, const Assignment& splines, const Int3& size, const Cell& cell);

/// Of the difference between two splittings' far kernels.
Grid band_kernel(const Splitting& inner, const Splitting& outer, const Assignment& splines, const Int3& size,
                 const Cell& cell);

}  // namespace farsim
