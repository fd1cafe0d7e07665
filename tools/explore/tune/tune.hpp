#pragma once

// From a target error to a checked run: what `farsim tune --error` and `farsim compare --error` do.

#include "compare/compare.hpp"

namespace farsim {

/// The lowest and highest target that makes sense.
inline constexpr double kLeastTargetError = 1e-12;
inline constexpr double kMostTargetError = 1;

struct Tuned {
  /// The run of the fastest setting. If the target is out of reach, that of the most accurate, whose verdict says why.
  Result result;
  bool meets_target = false;
  int candidates = 0;
  int timed_runs = 0;
};

/// Throws InfeasibleError if the machine can run no setting of the method.
Tuned tune_method(const Config& config, double target, ReferenceForces& reference, const MachineOptions& options = {});

/// Tunes each method that the machine runs, with each solver, or only the method.name and method.solver that the user
/// set. Returns the runs that meet the target, the fastest first, and a warning for each that does not.
/// Throws CheckError if none meets it.
Comparison rank_methods(Config config, double target, ReferenceForces& reference, EqualBudget budget,
                        const MachineOptions& options = {});

}  // namespace farsim
