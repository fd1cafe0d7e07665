#pragma once

namespace farsim {

enum class Construction { c0, c1, c2 };

/// What makes a u-series meet 1/r^power at its cutoff. Equation numbers are those of Predescu et al.
struct USeriesConstants {
  double base = 0;
  double r0 = 0;  ///< cutoff / sigma
  double w0 = 1;  ///< The narrowest Gaussian's height over its height in the plain series, as in Table 2.
  double s0 = 1;  ///< The narrowest Gaussian's width over sigma.
};

/// The Mellin transform of the Gaussian of unit width (Eq. A1).
double gaussian_mellin(int power);

/// The solution of least r0. A C¹ base within 1e-9 of a solution of Eq. 27 becomes that solution.
USeriesConstants solve_useries(double base, Construction construction, int power = 1);

}  // namespace farsim
