#pragma once

// Default grids, and the refusal of those that cannot work.

#include <cmath>
#include <string_view>

#include "config/method_config.hpp"
#include "core/cell.hpp"
#include "core/grid_limits.hpp"

namespace farsim {

/// The cell's sides, lengthened for skew so that a Gaussian that is round in grid units is nowhere wider in space than
/// these make it (Gershgorin's bound).
Vec3 gaussian_lengths(const Cell& cell);

double widest_spacing(const Vec3& lengths, const Int3& grid);

/// The smallest grid with at most this spacing whose sides are FFT sizes and multiples of `multiple`. Multiples of four
/// divide well over a torus.
Int3 default_grid(const Vec3& lengths, double spacing, int multiple = 4);

/// The default grid for method.spacing if that is set, and otherwise for the `usual` spacing, which follows from `key`.
/// Refuses a grid past the limits, and names the key that made it so fine.
Int3 grid_for(const MethodConfig& method, const Vec3& lengths, double usual, std::string_view key);

/// Refuses a grid below `least`, or of a size that the method's FFT lacks.
void check_grid(const MethodConfig& method, const Int3& least = {1, 1, 1});

/// The most that method.spread.sigma_spacings may be on this grid, for a far kernel of this sigma.
double widest_spreading(const Cell& cell, const Int3& grid, double sigma);

/// As check_grid(), and also refuses a grid on which spreading and interpolation together are wider than `sigma`.
void check_gaussian_grid(const MethodConfig& method, const Cell& cell, double sigma);

[[noreturn]] void refuse_grid(const Int3& grid, std::string_view cause, const Int3& nearest);

/// Sets the support: the cube around a spherical stencil of known width, or else `usual`.
void resolve_support(SpreadConfig& spread, int usual);

inline bool is_spline(Window window) { return window == Window::bspline || window == Window::midtown; }

/// Refuses an odd support.
void require_even_support(const MethodConfig& method);

/// The u-series paper uses 0.83 for a support of 8. Truncation and aliasing stay in balance if the width scales with
/// the square root of the support. A window with no jump at its ends does best a little wider than a Gaussian.
inline double usual_sigma_spacings(int support, Window window = Window::gaussian) {
  return 0.83 * std::sqrt(support / 8.0) * (window == Window::gaussian ? 1 : 1.12);
}

}  // namespace farsim
