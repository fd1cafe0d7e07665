#pragma once

#include <string>
#include <vector>

#include "evaluation/evaluate.hpp"
#include "methods/method.hpp"

namespace farsim {

struct LabelledResult {
  std::string label;
  Result result;
};

struct LabelledTime {
  std::string label;
  Time total{};
  std::optional<double> step_fs{};  ///< With step.whole, where the total is that of the mean step.
};

inline std::optional<double> step_fs_of(const Config& config) {
  return config.step.whole ? std::optional(config.step.fs) : std::nullopt;
}

LabelledTime time_of(const LabelledResult& run);

/// One sentence that says which of two runs is faster, and by how much.
std::string which_is_faster(const LabelledTime& a, const LabelledTime& b);

/// A run by convolution and one by FFT.
struct RunPair {
  std::string name;  ///< "classic" or "best".
  LabelledTime convolution;
  LabelledTime fft;

  std::string verdict() const { return which_is_faster(convolution, fft); }
};

struct Comparison {
  std::vector<LabelledResult> runs;
  std::string verdict;  ///< One sentence: which has the lower total time, and by how much.
  std::vector<std::string> warnings;
  std::vector<RunPair> pairs{};
};

/// The resource that the convolution unit and the FFT unit get equal amounts of.
enum class EqualBudget { multipliers, area, none, power };

/// Resizes the FFT unit to match the convolution unit, or the reverse if the user set only the FFT's size. Returns a
/// warning if that overrides a user's setting. Equal power takes runs, and so at_equal_power().
std::vector<std::string> equalize_units(Config& config, EqualBudget budget);

/// Compares once to find each solver's best method and layout. It then sizes the unit so that the nodes of those two
/// runs draw the same power, and compares again. `compare` must leave the units alone.
Comparison at_equal_power(Config config, ReferenceForces& reference, const MachineOptions& options,
                          const std::function<Comparison(const Config&, const MachineOptions&)>& compare);

/// Whether the machine runs the method both by convolution and by FFT.
bool has_classic_pair(const Method& method);

/// The u-series by three rounds of convolution and by six of FFT. Each solver has a further run if the config names
/// another layout for it, or if "auto" finds a faster one. The verdict is that of the best pair.
Comparison compare_solvers(Config config, ReferenceForces& reference, EqualBudget budget,
                           const MachineOptions& options);

/// A line for each pair, and the comparison's own verdict if that says more.
std::string verdict_lines(const Comparison& comparison);

}  // namespace farsim
