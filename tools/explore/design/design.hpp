#pragma once

// From systems, an error and a budget to a chip: what `farsim design` does. docs/chip.md describes the search.

#include "design/sizing.hpp"

namespace farsim {

struct DesignRequest {
  double error = 0;
  Budget budget;
  bool varies_links = false;
  bool varies_torus = false;
};

/// What a little more of one resource would give.
struct Margin {
  std::string resource;  ///< A key, or the option of a budget.
  double from = 0;
  double to = 0;
  Figures figures;
};

struct ChosenDesign {
  std::vector<Result> runs;  ///< With all checks, by system.
  Figures figures;
  /// Empty if it is within the budget. Otherwise it is the nearest that was found.
  std::vector<std::string> obstacles;
  std::vector<Margin> margins;
  std::size_t designs_tried = 0;
};

/// The cell's own shape, in a few sizes of at most as many nodes as `given`, which comes first.
std::vector<Int3> tori_within(const Int3& given, const Cell& cell);

/// Leaves the folder as a sweep of all that it tried. Throws InputError if the systems' configs are not of one chip,
/// CheckError if no method meets the error, and what a Workshop throws.
ChosenDesign find_design(const Workshop& workshop, const std::vector<Workload>& workloads, const DesignRequest& request,
                         const Progress& progress = {});

}  // namespace farsim
