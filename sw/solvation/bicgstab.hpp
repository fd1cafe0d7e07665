#pragma once

#include <functional>
#include <vector>

namespace farsim {

struct IterativeSolution {
  std::vector<double> values;
  int iterations = 0;
  double residual = 0;  ///< Its length over the right side's.
};

/// Solves product(x) = right_side by van der Vorst's BiCGStab, from zero. It ends at `tolerance`, after
/// `most_iterations`, or if it breaks down. `report` sees the residual before each iteration.
IterativeSolution bicgstab(const std::function<std::vector<double>(const std::vector<double>&)>& product,
                           const std::vector<double>& right_side, double tolerance, int most_iterations,
                           const std::function<void(double)>& report);

}  // namespace farsim
