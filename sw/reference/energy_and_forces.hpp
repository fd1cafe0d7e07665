#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/system.hpp"

namespace farsim {

using Tensor = std::array<Vec3, 3>;

/// One share of the Coulomb interaction, in kcal/mol and Å.
struct EnergyAndForces {
  double energy = 0;
  std::vector<Vec3> forces;
  Tensor virial{};  ///< -dE/d(strain)

  EnergyAndForces& operator+=(const EnergyAndForces& other);
};

/// All that the host adds to a far part to complete it.
struct HostTerms {
  EnergyAndForces sum;  ///< near + self + background + excluded + dipole
  double near = 0;
  double self = 0;
  double background = 0;
  double excluded = 0;          ///< The correction that takes the excluded pairs' far interaction out again.
  std::int64_t near_pairs = 0;  ///< The pairs within the cutoff, each counted once.
  double dipole = 0;            ///< Of the cell's dipole in its surroundings; zero for tin foil.
};

inline EnergyAndForces zero_forces(const System& system) { return {0, std::vector<Vec3>(system.atoms()), {}}; }

/// tensor += scale * a b^T
inline void add_outer(Tensor& tensor, double scale, const Vec3& a, const Vec3& b) {
  for (int row : kAxes) tensor[row] += (scale * a[row]) * b;
}

inline void add_scaled(Tensor& tensor, double scale, const Tensor& other) {
  for (int row : kAxes) tensor[row] += scale * other[row];
}

inline void add_isotropic(Tensor& tensor, double value) {
  for (int axis : kAxes) tensor[axis][axis] += value;
}

/// In vacuum, the virial follows from the forces.
inline Tensor isolated_virial(const System& system, const std::vector<Vec3>& forces) {
  Tensor virial{};
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    add_outer(virial, 1, forces[atom], system.positions[atom] - system.positions[0]);
  }
  return virial;
}

/// A part's energy and virial, without its forces.
struct EnergyAndVirial {
  double energy = 0;
  Tensor virial{};
};

}  // namespace farsim
