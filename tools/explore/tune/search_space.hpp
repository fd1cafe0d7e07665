#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "core/system.hpp"
#include "methods/method.hpp"
#include "tune/grid_ladder.hpp"

namespace farsim {

/// The settings that leave the FFT's time alone, as places on their ladders.
struct Shape {
  int splitting = 0;  ///< From the widest far kernel to the narrowest.
  int width = 0;      ///< Of a spreading Gaussian; 0 is the usual one for its support.
};

/// The values that the tuner tries for each key of one method. A key that the user set has that value alone.
class SearchSpace {
 public:
  /// Throws InfeasibleError if the machine cannot run the method on this system with any of them.
  SearchSpace(const Config& config, const System& system, double target);

  const SearchRanges& ranges() const { return ranges_; }
  /// One for each solver, and for each of the method's own variants. Their other searched keys are still open.
  const std::vector<MethodConfig>& variants() const { return variants_; }
  std::vector<GridOption> grids(const MethodConfig& variant) const;
  /// The widest first.
  const std::vector<int>& supports() const { return supports_; }
  /// The loosest first.
  const std::vector<double>& tap_tolerances() const { return tap_tolerances_; }
  bool searches(const std::string& key) const { return !config_.user_keys.contains(key); }

  Shape first_shape() const { return {ranges_.first_splitting, 0}; }
  /// Completes a variant that has its grid and support. Empty past a ladder's end, or if the grid is too coarse.
  std::optional<MethodConfig> shaped(const MethodConfig& mesh, const Shape& shape) const;
  /// The same shape, with its width no farther up the ladder than the grid allows.
  Shape narrowed(const MethodConfig& mesh, Shape shape) const;

 private:
  void add_variants();
  void check_runnable() const;
  bool searches_width() const;
  double widest_width(const MethodConfig& mesh, int splitting) const;

  Config config_;
  const System& system_;
  const Method& method_;
  SearchRanges ranges_;
  std::vector<MethodConfig> variants_;
  std::vector<int> supports_;
  std::vector<double> tap_tolerances_;
  double widest_spacing_ = 0;
};

}  // namespace farsim
