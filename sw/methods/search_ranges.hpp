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
  double target;               ///< The error.total to meet.
  const std::set<std::string>& fixed_keys;

  bool searches(const std::string& key) const { return !fixed_keys.contains(key); }
};

struct SplittingChoice {
  std::function<void(MethodConfig&)> apply;  ///< Sets the keys of the splitting.
  double sigma = 0;                          ///< The narrowest Gaussian's width, which limits the window's.
};

/// The values that the tuner may try, besides grids, supports, windows' widths and tap tolerances.
struct SearchRanges {
  std::vector<SplittingChoice> splittings;  ///< From the widest far kernel to the narrowest.
  int first_splitting = 0;                  ///< Where the search starts.
  /// Alternative settings, for each of which the tuner searches the grids anew. If empty, it uses the request's.
  std::vector<MethodConfig> variants;
  int narrowest_support = 2;
  int widest_support = 16;
  bool even_supports = false;
  /// The finest grid to try, as a multiple of the first that meets the target. A finer grid may win by a nearer halo.
  double finest_grid = 2.8;
  /// The most points on the coarsest level, which has the grid's points over the cube of Method::grid_multiple().
  std::int64_t most_coarsest_points = std::numeric_limits<std::int32_t>::max();
  /// If set, changes the method by one step to less work and more error. It returns false if no step is left.
  std::function<bool(MethodConfig&)> cheapen;
  /// The settings that have a candidate's error but for rounding, and send other messages.
  std::function<std::vector<MethodConfig>(const MethodConfig&)> rerouted = [](const MethodConfig&) {
    return std::vector<MethodConfig>{};
  };
  /// The ways to move part of a candidate's work to a branch, such as a second mesh, that suits a torus. Each adds to
  /// the error.
  std::function<std::vector<MethodConfig>(const MethodConfig&, const Int3& torus)> branched =
      [](const MethodConfig&, const Int3&) { return std::vector<MethodConfig>{}; };
  /// Whether a setting has such a branch, which the FFT solver lacks.
  std::function<bool(const MethodConfig&)> is_branched = [](const MethodConfig&) { return false; };
};

/// Kaiser's window has less error at any support, and does not heat. But a width that the user chose was meant for the
/// window given.
inline void add_kaiser_variant(const SearchRequest& request, SearchRanges& ranges) {
  if (request.searches("method.spread.window") && request.searches("method.spread.sigma_spacings"))
    ranges.variants.emplace_back(request.method).spread.window = Window::kaiser;
}

/// Rounds down to three decimals, since people read the tuner's values.
inline double to_three_decimals(double value) { return std::floor(value * 1000) / 1000; }

}  // namespace farsim
