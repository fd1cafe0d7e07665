#pragma once

// From a target for error.arithmetic to a checked run: what `farsim tune --arithmetic-error` does.

#include <string>
#include <vector>

#include "evaluation/evaluate.hpp"

namespace farsim {

struct TunedWidths {
  /// The run on the first frame. If the target is out of reach, it has the most accurate widths, and a failed verdict.
  Result result;
  double worst_error = 0;  ///< The largest error.arithmetic of any frame.
  int frames = 0;
  int evaluations = 0;
  std::vector<std::string> warnings{};  ///< From reading the frames.
};

/// What the search minimizes: a node's logic, and the memories within its blocks, in two-input NAND equivalents.
double node_area(const Config& config, const Plan& plan);

/// Searches the keys of [precision] that the user did not set. With no `frames`, it takes system.frame if the user set
/// that, and else every frame of the system's file.
TunedWidths tune_widths(Config config, double target, std::vector<int> frames, const WorkOptions& options = {});

}  // namespace farsim
