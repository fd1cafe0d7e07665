#pragma once

#include <string>
#include <vector>

#include "evaluation/evaluate.hpp"

namespace farsim {

struct LabelledResult {
  std::string label;
  Result result;
};

struct Comparison {
  std::vector<LabelledResult> runs;
  std::string verdict;  ///< One sentence: which has the lower total time, and by how much.
  std::vector<std::string> warnings;
};

/// What the convolution unit and the FFT unit are made to have the same of.
enum class EqualBudget { multipliers, area, none };

/// Sizes one of the two units to the other: the FFT's, unless the user set only that one. Returns a warning if that
/// overrides the user.
std::vector<std::string> equalize_units(Config& config, EqualBudget budget);

/// The u-series by convolution, by the six-round FFT, and by an FFT with merged rounds if that is faster still.
Comparison compare_solvers(Config config, ReferenceForces& reference, EqualBudget budget,
                           const MachineOptions& options);

/// For two runs.
std::string which_is_faster(const LabelledResult& a, const LabelledResult& b);

}  // namespace farsim
