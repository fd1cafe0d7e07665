// The mesh round a molecule, and the cells of it in which the permittivity varies.
#pragma once

#include <array>
#include <vector>

#include "config/solvent_config.hpp"
#include "core/grid.hpp"
#include "core/system.hpp"

namespace farsim {

/// A box of cubic cells that holds every atom's shell. The centre of cell 0, 0, 0 is at the origin.
struct SolventMesh {
  Vec3 origin;
  double spacing = 0;
  Int3 size;
};

/// The least depth of a charge in the molecule, taking for each the atom that it lies deepest in. Throws InputError if
/// the system has no radii, or if a charge lies in no atom.
double least_depth(const System& system);

/// Throws InfeasibleError past the limits of a grid.
SolventMesh mesh_around(const System& system, double shell, double spacing);

/// The permittivity of the face between each cell and the next, along each axis. It is the harmonic mean on the line
/// between their centres, which is exact for a field along that line however thin the shell is.
std::array<Grid, 3> face_permittivities(const System& system, const SolventConfig& solvent, const SolventMesh& mesh);

}  // namespace farsim
