// Smooth particle mesh Ewald (Essmann et al.): B-splines, and forces from their gradient.
#pragma once

#include "methods/ewald_mesh.hpp"

namespace farsim {

inline const Method& spme_method() {
  static const EwaldMesh method(
      {.name = "spme", .solvers = {Solver::fft}, .machine_solvers = {Solver::fft}, .takes_dispersion = true},
      {.support = 6});
  return method;
}

}  // namespace farsim
