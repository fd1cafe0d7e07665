#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "evaluation/accuracy.hpp"
#include "evaluation/error_estimate.hpp"

namespace farsim {

/// Measures the total error of many settings on one system. Every method passed in must be resolved.
///
/// A setting that is past tune.max_energy_jump counts as missing the goal by that ratio, so a search moves away from
/// it.
class ErrorEvaluator {
 public:
  struct Estimate {
    double error = 0;
    std::int64_t work = 0;  ///< As grid_work().
  };

  /// Throws InfeasibleError if the system's forces vanish, so that no error can be measured against them.
  ErrorEvaluator(const Config& config, double goal, ReferenceForces& reference);

  /// Estimates in double on a sample of the atoms, to a few per cent, in milliseconds. The FFT may have any size here.
  Estimate estimate(const MethodConfig& method);
  /// The error.total that a run reports; infinite if a value overflows.
  double measure(const MethodConfig& method);
  /// The parts of that error, and the count of overflows.
  std::pair<Errors, std::int64_t> explain(const MethodConfig& method);
  /// Whether any setting so far was past tune.max_energy_jump.
  bool found_heating() const { return found_heating_; }

 private:
  double with_heating(double error, const Mesh& mesh);
  const std::vector<Vec3>& host_forces(const MethodConfig& method);
  std::vector<Vec3> sampled_far_forces(const MethodConfig& method, const Mesh& mesh);
  std::pair<EnergyAndForces, std::int64_t> golden_far_part(const MethodConfig& method) const;

  Config config_;
  double goal_;
  bool found_heating_ = false;
  ReferenceForces& reference_;
  AtomSample sample_;
  std::vector<Vec3> sampled_exact_;

  using SplittingKey = std::array<double, 3>;  ///< Three figures that tell near kernels apart.
  std::map<SplittingKey, std::vector<Vec3>> host_forces_;
  /// The grid, the support, and a weight that tells windows apart.
  using SpreadingKey = std::tuple<std::array<int, 3>, int, double>;
  std::map<SpreadingKey, Grid> charge_grids_;
  std::size_t kept_points_ = 0;
  std::vector<std::pair<MethodConfig, Estimate>> estimates_;
};

}  // namespace farsim
