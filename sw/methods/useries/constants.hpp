#pragma once

namespace farsim {

enum class Construction { c0, c1, c2 };

/// What makes a u-series meet 1/r at its cutoff. Equation numbers are those of Predescu et al.
struct USeriesConstants {
  double base = 0;
  double r0 = 0;  ///< cutoff / sigma
  double w0 = 1;  ///< Height of the narrowest Gaussian, over its height in the plain series. So Table 2 has it.
  double s0 = 1;  ///< Its width, over sigma.
};

/// The solution of least r0. A C¹ base within 1e-9 of a solution of Eq. 27 becomes that solution.
USeriesConstants solve_useries(double base, Construction construction);

}  // namespace farsim
