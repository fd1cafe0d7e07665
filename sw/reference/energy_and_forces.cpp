#include "reference/energy_and_forces.hpp"

namespace farsim {

EnergyAndForces& EnergyAndForces::operator+=(const EnergyAndForces& other) {
  energy += other.energy;
  if (forces.size() < other.forces.size()) forces.resize(other.forces.size());
  for (std::size_t atom = 0; atom < other.forces.size(); ++atom) forces[atom] += other.forces[atom];
  add_scaled(virial, 1, other.virial);
  return *this;
}

}  // namespace farsim
