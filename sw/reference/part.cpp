#include "reference/part.hpp"

namespace farsim {

Part& Part::operator+=(const Part& other) {
  energy += other.energy;
  if (forces.size() < other.forces.size()) forces.resize(other.forces.size());
  for (std::size_t atom = 0; atom < other.forces.size(); ++atom) forces[atom] += other.forces[atom];
  add_scaled(virial, 1, other.virial);
  return *this;
}

}  // namespace farsim
