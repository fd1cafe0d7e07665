#pragma once

#include "config/precision_config.hpp"
#include "fixed/weight_table.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// An assignment function as tables, scaled so that a stencil's words add up to just under 2^sum_shift.
struct AssignmentTables {
  WeightTable weights;
  WeightTable slopes;
  double weight_scale = 0;  ///< The word for a weight of 1.
  double slope_scale = 0;
  int sum_shift = 0;
  double peak = 0;            ///< The largest weight.
  double sum_deviation = 0;   ///< The RMS variation of a stencil's sum of weights with the atom's position.
  double sum_of_squares = 0;  ///< The mean sum of a stencil's squared weights.
};

/// A table whose coefficients are all zero.
WeightTable blank_table(const PrecisionConfig& precision, int support);

AssignmentTables tabulate(const Assignment& assignment, const PrecisionConfig& precision);

}  // namespace farsim
