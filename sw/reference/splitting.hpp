#pragma once

#include <functional>
#include <vector>

namespace farsim {

/// A radial function at r², with its derivative by r²: both are smooth at the origin.
struct Radial {
  double value = 0;
  double slope = 0;
};
using RadialFunction = std::function<Radial(double squared)>;

/// 1/r as a near kernel, 1/r - far within the cutoff and zero beyond, plus a smooth far kernel.
struct Splitting {
  double cutoff = 0;
  double width = 0;  ///< The width of the far kernel's narrowest Gaussian, or its like. It sets every resolution.
  RadialFunction far;
  RadialFunction spectrum;                  ///< The far kernel's Fourier transform, at k² > 0.
  double near_volume = 0;                   ///< The integral of the near kernel over space.
  double near_shift = 0;                    ///< Subtracted from the near kernel within the cutoff.
  const char* width_key = "method.cutoff";  ///< For messages: the key that raises its width.
  /// As System::power. At 6, -1/r^6 takes the place of 1/r. Its sum keeps k = 0, whose energy has the form of the
  /// background's, so `near_volume` is then minus the integral of the far kernel.
  int power = 1;
};

/// The kernel that a splitting of this power splits: 1/r, or -1/r^6.
Radial whole_kernel(int power, double squared);

Splitting ewald_splitting(double cutoff, double sigma, int power = 1);

/// The splitting of multilevel summation. Within the cutoff, the far kernel is the Taylor polynomial of 1/r in r² with
/// `smoothness` continuous derivatives. Near and far add up to 1/r exactly.
Splitting polynomial_splitting(double cutoff, int smoothness);

}  // namespace farsim
