// What `farsim tune` may search, as each method states it.
#pragma once

#include <functional>
#include <limits>
#include <set>

#include "config/method_config.hpp"
#include "core/system.hpp"

namespace farsim {

struct SearchRequest {
  const MethodConfig& method;  ///< As the user gave it, with a solver.
  const System& system;        ///< Its cell is rectangular.
  double target;               ///< For error.total.
  const std::set<std::string>& fixed_keys;

  bool searches(const std::string& key) const { return !fixed_keys.contains(key); }
};

struct SplittingChoice {
  std::function<void(MethodConfig&)> apply;  ///< Sets the keys of the splitting.
  double sigma = 0;                          ///< Of its narrowest Gaussian, which limits a Gaussian window.
};

/// The values that the tuner may try, besides grids, supports, windows' widths and tap tolerances.
struct SearchRanges {
  std::vector<SplittingChoice> splittings;  ///< From the widest far kernel to the narrowest.
  int first_splitting = 0;                  ///< Where the search starts.
  /// Settings that each get a walk over the grids of their own. Empty for the request's alone.
  std::vector<MethodConfig> variants;
  int widest_support = 16;
  bool even_supports = false;
  /// How much finer than the first grid that meets the target a grid may be, and still pay by its nearer halo.
  double finest_grid = 2.8;
  /// The limit on a grid's points over the cube of Method::grid_multiple().
  std::int64_t most_coarsest_points = std::numeric_limits<std::int32_t>::max();
  /// If set, takes one step to less work and more error. False if there is none left.
  std::function<bool(MethodConfig&)> cheapen;
};

/// The tuner's values are for people to read.
inline double to_three_decimals(double value) { return std::floor(value * 1000) / 1000; }

}  // namespace farsim
