#include "design/sizing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace farsim {
namespace {

/// Some new sizes, and the figures that a chip would have with them.
struct Moves {
  Figures figures;
  std::map<std::string, double> sizes;
};

/// Every choice of at most one move from each group. Of choices with nearly the same area and power, only the fastest.
std::vector<Moves> combinations(const Figures& from, const std::map<std::string, std::vector<Moves>>& groups,
                                const Budget& budget) {
  const auto cell_of = [&](const Figures& figures) {
    return std::pair(std::lround(1000 * figures.mm2 / from.mm2),
                     budget.watts ? std::lround(200 * figures.watts / from.watts) : 0);
  };
  std::map<std::pair<long, long>, Moves> cells{{cell_of(from), {from, {}}}};
  for (const auto& [name, group] : groups) {
    for (const auto& [cell, earlier] : std::map(cells)) {
      for (const Moves& move : group) {
        // Savings overlap, so together they cannot take away all of the time.
        const Figures both{std::max(0.1 * from.ns, earlier.figures.ns + move.figures.ns - from.ns),
                           std::max(0.1 * from.mm2, earlier.figures.mm2 + move.figures.mm2 - from.mm2),
                           earlier.figures.watts + move.figures.watts - from.watts};
        Moves& kept = cells[cell_of(both)];
        if (std::pair(both.ns, both.mm2) >= std::pair(kept.figures.ns, kept.figures.mm2)) continue;
        kept = {both, earlier.sizes};
        kept.sizes.insert(move.sizes.begin(), move.sizes.end());
      }
    }
  }
  std::vector<Moves> all;
  all.reserve(cells.size());
  for (auto& [cell, moves] : cells) all.push_back(std::move(moves));
  return all;
}

}  // namespace

double Budget::excess(const Figures& figures) const {
  return std::max({1.0, figures.mm2 / mm2, watts ? figures.watts / *watts : 0});
}

std::pair<double, double> Budget::rank(const Figures& figures) const {
  return {excess(figures), std::log(figures.ns) + 0.005 * std::log(figures.mm2)};
}

const ChipTrial& Budget::best_of(const std::vector<ChipTrial>& trials) const {
  return *std::ranges::min_element(trials, {}, [this](const ChipTrial& trial) { return rank(trial); });
}

ChipTrial resize(Trials& trials, const std::string& title, const ChipTrial& from, const Budget& budget,
                 const Ladder& ladder) {
  std::vector<Chip> chips;
  std::vector<Knob> moved;
  for (const Knob& knob : from.chip.knobs()) {
    if (knob.is_fixed) continue;
    for (const double size : from.chip.sizes_near(knob.key, ladder)) {
      chips.push_back(from.chip.with(knob.key, size));
      moved.push_back(knob);
    }
  }
  std::vector<ChipTrial> all = trials.run(title, chips);
  std::map<std::string, std::vector<Moves>> groups;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].refusal.empty())
      groups[moved[i].group].push_back({all[i], {{moved[i].key, chips[i].sizes.at(moved[i].key)}}});
  }

  // Effects add up only roughly, so it also aims a little beside the budget.
  const std::vector<Moves> choices = combinations(from, groups, budget);
  chips.clear();
  for (const double aim : {1.0, 0.997, 0.99, 0.97, 0.93, 1.01}) {
    const Budget aimed{aim * budget.mm2, budget.watts ? std::optional(aim * *budget.watts) : std::nullopt};
    const Moves& best =
        *std::ranges::min_element(choices, {}, [&](const Moves& one) { return aimed.rank(one.figures); });
    Chip& chip = chips.emplace_back(from.chip);
    for (const auto& [key, size] : best.sizes) chip.sizes[key] = size;
  }
  std::ranges::move(trials.run(title, chips), std::back_inserter(all));
  all.insert(all.begin(), from);
  return budget.best_of(all);
}

ChipTrial resize_while(double least_gain, Trials& trials, const std::string& title, ChipTrial from,
                       const Budget& budget, const Ladder& ladder) {
  constexpr int kMostPasses = 8;
  for (int pass = 1; pass <= kMostPasses; ++pass) {
    const auto [excess, cost] = budget.rank(from);
    from =
        resize(trials, fmt::format("{}, from {:.0f} ns in {:.1f} mm2", title, from.ns, from.mm2), from, budget, ladder);
    const auto [new_excess, new_cost] = budget.rank(from);
    if (new_excess == excess && cost - new_cost <= least_gain) break;
  }
  return from;
}

}  // namespace farsim
