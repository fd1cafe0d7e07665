#pragma once

#include <vector>

#include "config/config.hpp"
#include "core/system.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

/// A method, and the grid work of one node under it.
struct Trial {
  MethodConfig method;
  double node_work = 0;
  std::vector<int> first_axes;
};

/// Estimates a time that a trial is not expected to beat, so that the tuner can skip runs. It is never reported.
///
/// - Spreading, interpolation and the halos' hops are bounded in closed form.
/// - The rest is assumed to last nearly as long as in any trial of that solver with less work. That is the grid phase
///   and what the halos take beyond their bound, which is less than nothing if they are folded into it. It shrinks
///   in proportion for a trial with smaller covers.
class LatencyBound {
 public:
  LatencyBound(const Config& config, const System& system);

  Trial trial_of(const MethodConfig& method, const MeshMethod& meshes) const;
  void learn(const Trial& trial, const PhaseTimes& phases);
  Time of(const Trial& trial) const;

 private:
  Time stencils(const MethodConfig& method) const;
  Time halos(const MethodConfig& method) const;

  const Config& config_;
  std::size_t atoms_;
  std::vector<std::pair<Trial, Time>> rests_;
};

}  // namespace farsim
