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

/// The resource that the convolution unit and the FFT unit get equal amounts of.
enum class EqualBudget { multipliers, area, none };

/// Resizes the FFT unit to match the convolution unit, or the reverse if the user set only the FFT's size. Returns a
/// warning if that overrides a user's setting.
std::vector<std::string> equalize_units(Config& config, EqualBudget budget);

/// The u-series by convolution, by the six-round FFT, and by an FFT with merged rounds if that is faster still.
Comparison compare_solvers(Config config, ReferenceForces& reference, EqualBudget budget,
                           const MachineOptions& options);

/// One sentence that says which of two runs is faster, and by how much.
std::string which_is_faster(const LabelledResult& a, const LabelledResult& b);

}  // namespace farsim
