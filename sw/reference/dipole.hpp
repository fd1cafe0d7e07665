// The term that a cell's dipole D adds if the periodic sample is a sphere within a dielectric, and not within tin foil:
// 2 pi D² / ((2 permittivity + 1) V), the J(D) of Darden et al. D is of the positions as they are given, not wrapped.
#pragma once

#include "reference/energy_and_forces.hpp"

namespace farsim {

/// The uniform field that the surroundings make in the sample, in kcal/mol/Å/e. Zero for tin foil.
Vec3 dipole_field(const System& system);

EnergyAndForces dipole_term(const System& system);

}  // namespace farsim
