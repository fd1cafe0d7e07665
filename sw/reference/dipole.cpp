#include "reference/dipole.hpp"

#include <numbers>

namespace farsim {

Vec3 dipole_field(const System& system) {
  if (!system.surroundings) return {};
  Vec3 dipole;
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) dipole += system.charges[atom] * system.positions[atom];
  return -4 * std::numbers::pi * kCoulomb / ((2 * *system.surroundings + 1) * system.cell->volume()) * dipole;
}

EnergyAndForces dipole_term(const System& system) {
  const Vec3 field = dipole_field(system);
  EnergyAndForces term = zero_forces(system);
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    term.forces[atom] = system.charges[atom] * field;
    term.energy -= dot(term.forces[atom], system.positions[atom]) / 2;
    add_outer(term.virial, 1, term.forces[atom], system.positions[atom]);
  }
  add_isotropic(term.virial, term.energy);
  return term;
}

}  // namespace farsim
