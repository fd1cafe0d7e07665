#pragma once

// Level l has 2^l times the finest spacing, and sums the difference between the far kernels of cutoffs 2^l a and
// 2^(l+1) a, which vanishes beyond the second. The top level sums what is left.

#include "config/method_config.hpp"
#include "core/parallel.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

struct MsmConfig {
  std::optional<int> levels;
  std::optional<int> smoothness;

  bool operator==(const MsmConfig&) const = default;
};

/// The fewest levels for which the top one has no more points than another level's stencil.
int natural_levels(const Vec3& lengths, const Int3& grid, double cutoff);

/// For a resolved method and a rectangular cell.
GridFlow msm_flow(const MethodConfig& method, const Cell& cell);

/// The far part in vacuum. Its grid has method.spacing, a point at the origin, and the size that the atoms need.
EnergyAndForces msm_in_vacuum(const MethodConfig& method, const System& system, const WorkOptions& options);

}  // namespace farsim
