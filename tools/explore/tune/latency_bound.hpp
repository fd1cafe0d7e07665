#pragma once

#include <vector>

#include "config/config.hpp"
#include "core/system.hpp"
#include "program/time.hpp"

namespace farsim {

/// A method with its layout, and the grid work of one node under it.
struct Trial {
  MethodConfig method;
  double node_work = 0;
};

/// Estimates a time that a trial is not expected to beat, so that the tuner can skip runs. It is never reported.
///
/// - Spreading, interpolation and the halos' hops are bounded in closed form.
/// - The grid phase is assumed to last nearly as long as in any trial of that solver and layout with less work.
class LatencyBound {
 public:
  LatencyBound(const Config& config, const System& system);

  Trial trial_of(const MethodConfig& method, std::int64_t grid_work) const;
  void learn(const Trial& trial, Time grid_phase);
  Time of(const Trial& trial) const;

 private:
  Time around_grid_phase(const MethodConfig& method) const;

  const Config& config_;
  std::size_t atoms_;
  std::vector<std::pair<Trial, Time>> grid_phases_;
};

}  // namespace farsim
