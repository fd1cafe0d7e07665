// The generalized Poisson equation, as an integral equation for the effective charge in the molecule's shell (Appendix
// A of the report on multilevel summation, SAND2014-0355).
#pragma once

#include "config/solvent_config.hpp"
#include "core/progress.hpp"
#include "core/system.hpp"

namespace farsim {

struct Solvation {
  double energy = 0;  ///< Of moving the molecule into the solvent from a medium like its inside, in kcal/mol.
  int iterations = 0;
  double residual = 0;
  std::int64_t cells = 0;  ///< That hold effective charge.
  double spacing = 0;
};

/// Takes the atoms as one isolated molecule, whatever their cell and exclusions. The caller compares the residual with
/// the tolerance. Throws InputError for a system with no radii, or with a charge in the solvent.
Solvation solvate(System system, const SolventConfig& solvent, const Progress& progress = {});

}  // namespace farsim
