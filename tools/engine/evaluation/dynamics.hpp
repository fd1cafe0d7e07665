#pragma once

// Errors that tell whether a design conserves energy and momentum, which a force error on one frame does not.

#include <optional>

#include "config/config.hpp"
#include "core/parallel.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// The RMS step in the energy, in double, as an atom's stencil moves on by one point.
double energy_jump(const Mesh& mesh, const System& system, const WorkOptions& options);

/// The largest of a resolved method's meshes. Empty without a periodic mesh, and for a spherical stencil, whose points
/// come and go one by one.
std::optional<double> energy_jump(const MethodConfig& method, const System& system, const WorkOptions& options);

/// The standard deviation of what fixed point adds to the energy, as the atoms move by about one time step. It takes
/// 16 runs of the golden model and of the mesh in double, and is good to about 20%. The config is resolved.
double energy_noise(const Config& config, const System& system, const WorkOptions& options);

/// The length of the sum of the forces.
double net_force(const EnergyAndForces& part);

}  // namespace farsim
