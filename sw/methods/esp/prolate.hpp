#pragma once

#include <vector>

#include "reference/mesh_method.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// The prolate spheroidal function of order zero, with unit norm on [-1, 1]. Of all functions on that interval it has
/// the most power below the frequency `bandwidth`, and there its transform is itself.
class Prolate {
 public:
  explicit Prolate(double bandwidth);

  /// At x², from 0 to 1.
  Radial operator()(double squared) const;
  /// From 0 to 1.
  double integral() const;

 private:
  /// x² times the normalized Legendre polynomial of degree 2n is diagonal_[n] times it, plus beside_[n] times the next
  /// even one, plus beside_[n - 1] times the one before.
  std::vector<double> diagonal_;
  std::vector<double> beside_;
  std::vector<double> coefficients_;  ///< Of those polynomials.
};

/// The near kernel is exactly zero from the cutoff on. The spectrum ends at k = bandwidth / cutoff, and what lies
/// beyond is the error of the decomposition.
Splitting prolate_splitting(double cutoff, double bandwidth);

/// A prolate, less its value at the ends, so that the energy does not jump when a stencil moves on. `sigma` is in
/// spacings, and has its meaning for Kaiser's window.
Assignment prolate_assignment(int support, double sigma);

}  // namespace farsim
