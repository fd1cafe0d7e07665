#pragma once

// The search for a chip's sizes, with its methods and widths held.

#include "design/trials.hpp"

namespace farsim {

/// Of one node.
struct Budget {
  double mm2 = 0;
  std::optional<double> watts;

  /// The largest ratio of a figure to its limit, or 1 within the budget.
  double excess(const Figures& figures) const;
  /// Less is better: first the excess, then the time. Doubling the area must save 0.35% of the time.
  std::pair<double, double> rank(const Figures& figures) const;
  const ChipTrial& best_of(const std::vector<ChipTrial>& trials) const;
};

/// The ratios by which one pass changes each size.
using Ladder = std::array<double, 4>;

/// Simulates each knob's move by each ratio. It then simulates the sets of moves that would be best within the budget
/// if their effects added up, and returns the best of all, or `from`.
ChipTrial resize(Trials& trials, const std::string& title, const ChipTrial& from, const Budget& budget,
                 const Ladder& ladder);

/// Repeats that for as long as it gains more than this share.
ChipTrial resize_while(double least_gain, Trials& trials, const std::string& title, ChipTrial from,
                       const Budget& budget, const Ladder& ladder);

}  // namespace farsim
