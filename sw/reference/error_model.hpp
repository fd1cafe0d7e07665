#pragma once

#include <vector>

#include "reference/assignment.hpp"

namespace farsim {

/// An estimate of the force error of an Ewald mesh method in a water-like liquid. It only chooses default widths:
/// every error that farsim reports is measured.
class ErrorModel {
 public:
  ErrorModel(const Assignment& assignment, Gradient gradient, const Vec3& spacings, double cutoff);

  /// The mean square error, up to a factor that depends on the charges alone.
  double squared_error(double sigma) const;

 private:
  /// Mean squares over an atom's place between grid points, for one wave along an axis.
  struct Wave {
    double angle;
    double value_error;
    double slope_error;
  };

  std::vector<Wave> waves_;
  Vec3 spacings_;
  double cutoff_;
};

}  // namespace farsim
