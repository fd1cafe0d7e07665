#pragma once

// The sums that the methods are measured against.

#include <limits>

#include "core/parallel.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// At this many sigmas, Ewald's near kernel and its spectrum have both fallen to 1e-10.
inline constexpr double kConvergedSigmas = 6.8;

struct WaveLimits {
  double length = 0;                            ///< The largest |k|, in 1/Å.
  int index = std::numeric_limits<int>::max();  ///< The largest index along each axis.
};

/// The textbook sum over wave vectors. Its cost is atoms times waves.
EnergyAndForces wave_sum(const RadialFunction& spectrum, const WaveLimits& limits, const System& system,
                         const WorkOptions& options);

/// The converged sum over waves, to 1e-8, by twelfth-order splines on a fine grid. Its cost is near linear.
EnergyAndForces fine_mesh_sum(const Splitting& splitting, const System& system, const WorkOptions& options);

/// The converged far part, by wave_sum() or fine_mesh_sum(), whichever is cheaper.
EnergyAndForces converged_far_sum(const Splitting& splitting, const System& system, const WorkOptions& options);

/// The sum over every pair that is not excluded, in vacuum.
EnergyAndForces direct_sum(const System& system, const WorkOptions& options);

/// The exact answer: converged Ewald, or the direct sum for a system with no cell.
EnergyAndForces exact_coulomb(const System& system, const WorkOptions& options = {});

/// The memory that the exact answer takes, and a splitting's converged far sum if one is given, so that a run can be
/// refused before its work.
std::int64_t exact_sums_bytes(const std::optional<Splitting>& splitting, const System& system);

}  // namespace farsim
