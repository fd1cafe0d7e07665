#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "core/system.hpp"
#include "methods/method.hpp"
#include "tune/candidate_grids.hpp"

namespace farsim {

/// The splitting and the window's width, as indices into their lists of values. Neither changes the FFT's time.
struct Shape {
  int splitting = 0;  ///< Counts from the widest far kernel to the narrowest.
  int width = 0;      ///< The spreading Gaussian's width, in steps from the usual one for its support.
};

/// The values that the tuner tries for each key of one method. A key that the user set has that value alone.
class SearchSpace {
 public:
  /// Throws InfeasibleError if no searched values let the machine run the method on this system.
  SearchSpace(const Config& config, const System& system, double target);

  const SearchRanges& ranges() const { return ranges_; }
  /// A config for each solver and each of the method's own variants. Their other searched keys are not chosen yet.
  const std::vector<MethodConfig>& variants() const { return variants_; }
  std::vector<GridOption> grids(const MethodConfig& variant) const;
  /// The supports to try, the widest first.
  const std::vector<int>& supports() const { return supports_; }
  /// The tolerances to try, the loosest first.
  const std::vector<double>& tap_tolerances() const { return tap_tolerances_; }
  const std::vector<double>& mode_tolerances() const { return mode_tolerances_; }
  bool searches(const std::string& key) const { return !config_.user_keys.contains(key); }

  Shape first_shape() const { return {ranges_.first_splitting, 0}; }
  /// Applies a shape to a variant with grid and support. Empty if the shape is out of range, or the grid too coarse.
  std::optional<MethodConfig> shaped(const MethodConfig& mesh, const Shape& shape) const;
  /// Returns the shape with its width reduced to the most that the grid allows.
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
  std::vector<double> mode_tolerances_;
  double widest_spacing_ = 0;
};

}  // namespace farsim
