#pragma once

// The double-precision reference: the way in for every other layer.

#include <functional>
#include <optional>

#include "config/method_config.hpp"
#include "core/progress.hpp"
#include "core/system.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

struct ReferenceOptions {
  int threads = 0;  ///< 0 for one a core. Results do not depend on it.
  Progress progress;
};

/// The solver that a method has unless method.solver is set. Only the u-series has others.
Solver usual_solver(MethodName name);

/// The method with every value that it uses filled in from the system, never from its positions or the machine.
/// Resolving again changes nothing. Throws InfeasibleError for a method that cannot work on this system, naming what
/// can.
MethodConfig resolve_method(const MethodConfig& method, const System& system);

// The functions below take a resolved method.

HostTerms host_terms(const MethodConfig& method, const System& system, const ReferenceOptions& options = {});

/// The far part as the method computes it: on its mesh, if it has one.
EnergyAndForces far_part(const MethodConfig& method, const System& system, const ReferenceOptions& options = {});

/// far_part() with its tables and FFT plans made once. It takes any atoms in the cell that it was prepared for, one
/// call at a time.
using FarSolver = std::function<EnergyAndForces(const System&, const ReferenceOptions&)>;
FarSolver prepare_far_part(const MethodConfig& method, const System& system);

/// The far part of the method's splitting, summed with no mesh. Empty where there is no such sum.
std::optional<EnergyAndForces> exact_far_part(const MethodConfig& method, const System& system,
                                              const ReferenceOptions& options = {});

/// The exact answer: converged Ewald, or the direct sum for a system with no cell.
EnergyAndForces exact_coulomb(const System& system, const ReferenceOptions& options = {});

/// Throws InfeasibleError unless the system has a rectangular cell.
void require_machine_cell(const System& system);

/// The method as the machine runs it. Throws InfeasibleError, naming the methods that it runs, for any other.
MeshMethod machine_method(const MethodConfig& method, const System& system);

}  // namespace farsim
