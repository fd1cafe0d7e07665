#pragma once

// The potential at each atom, in double: the derivative of the energy by its charge, in kcal/mol/e.

#include <functional>
#include <vector>

#include "config/method_config.hpp"
#include "core/parallel.hpp"
#include "core/system.hpp"

namespace farsim {

/// Takes any atoms in the cell that it was prepared for.
using PotentialSolver = std::function<std::vector<double>(const System&, const WorkOptions&)>;

/// Of a resolved method's far part. In vacuum, and for a solver with no mesh, that is the splitting's converged sum.
PotentialSolver prepare_far_potentials(const MethodConfig& method, const System& system);

/// Of direct_sum().
std::vector<double> direct_potentials(const System& system, const WorkOptions& options);

}  // namespace farsim
