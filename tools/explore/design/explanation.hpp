#pragma once

// Why a design is what it is.

#include "design/design.hpp"

namespace farsim {

/// Simulates a tenth more of each size, or its next step if that is larger. A tenth more of a budget is spent by one
/// pass of resize().
std::vector<Margin> margins_of(Trials& trials, const ChipTrial& best, const Budget& budget, const Ladder& ladder);

/// For each limit that the design is past: what takes the most of it, and what would change that.
std::vector<std::string> obstacles_of(const ChipTrial& best, const std::vector<Result>& runs, const Budget& budget);

/// The headline of the search's report.
std::string verdict_on(const ChosenDesign& design, const DesignRequest& request);

}  // namespace farsim
