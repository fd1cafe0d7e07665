#include "reference/midtown.hpp"

#include "reference/assignment.hpp"

namespace farsim {

// The paper's L and R are the cubic B-spline, less two thirds of the hat function.
Assignment midtown_assignment() {
  const Assignment cubic = bspline_assignment(4);
  const Assignment hat = bspline_assignment(2);
  return {.support = 4,
          .weight = [=](double d) { return cubic.weight(d) - 2.0 / 3 * hat.weight(d); },
          .slope = [=](double d) { return cubic.slope(d) - 2.0 / 3 * hat.slope(d); },
          .response = cubic.response,
          .midtown = true};
}

Assignment separable_like(const Assignment& assignment) {
  return assignment.midtown ? bspline_assignment(4) : assignment;
}

}  // namespace farsim
