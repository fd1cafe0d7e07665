// What the levels of a multilevel sum are made of. A kernel lies on a periodic grid of `size` points in `cell`.
#pragma once

#include <limits>

#include "core/cell.hpp"
#include "reference/mesh_method.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// In vacuum, the top kernel has a kink half a grid away. Its ringing dies out in this many top spacings.
int kink_margin(int order);

/// The B-spline's two-scale relation: binomial coefficients, from the middle.
std::vector<double> two_scale_taps(int order);

/// The kernel on the grid, from its gains.
Grid inverse_dft(const Grid& gain, const Int3& size);

/// The coefficients of the spline through the kernel's values at the nearest image.
Grid interpolated_kernel(const RadialFunction& kernel, const Assignment& splines, const Int3& size, const Cell& cell);

/// The difference of two splittings' far kernels, as it acts between the coefficients of splines.
Grid band_kernel(const Splitting& inner, const Splitting& outer, const Assignment& splines, const Int3& size,
                 const Cell& cell);

/// The kernel's rows, each ended at `radius` or where its taps fall below `tolerance` times the central one.
std::vector<StencilRow> stencil_rows(const Grid& kernel, const Vec3& spacings, double tolerance = 0,
                                     double radius = std::numeric_limits<double>::infinity());

}  // namespace farsim
