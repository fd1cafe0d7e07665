// The entry point for the layers above: any method in double precision, or as data for the machine.
#pragma once

#include "methods/methods.hpp"
#include "reference/exact_sums.hpp"

namespace farsim {

/// The method with every value that it uses filled in from the system, never from its positions or the machine.
/// Resolving again changes nothing. Throws InfeasibleError for a method that cannot work on this system, naming what
/// can.
MethodConfig resolve_method(const MethodConfig& method, const System& system);

// The functions below take a resolved method.

HostTerms host_terms(const MethodConfig& method, const System& system, const WorkOptions& options = {});

/// The far part as the method computes it: on its mesh, if it has one.
EnergyAndForces far_part(const MethodConfig& method, const System& system, const WorkOptions& options = {});

/// Prepares far_part() for many calls, with its tables and FFT plans made once.
FarSolver prepare_far_part(const MethodConfig& method, const System& system);

/// The method's splitting, if its far part on this system can be summed with no mesh.
std::optional<Splitting> summable_splitting(const MethodConfig& method, const System& system);

/// The far part of summable_splitting(), summed with no mesh. Empty if there is no such splitting.
std::optional<EnergyAndForces> exact_far_part(const MethodConfig& method, const System& system,
                                              const WorkOptions& options = {});

/// Throws InfeasibleError unless the system has a rectangular cell.
void require_machine_cell(const System& system);

/// The method as the machine runs it. Throws InfeasibleError, naming the methods that it runs, for any other.
MeshMethod machine_method(const MethodConfig& method, const System& system);

}  // namespace farsim
