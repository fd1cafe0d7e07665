// Gaussian split Ewald in k-space (Shan et al.): a Gaussian window, and the FFT.
#pragma once

#include "methods/ewald_mesh.hpp"

namespace farsim {

inline const Method& kgse_method() {
  static const EwaldMesh method({.name = "kgse",
                                 .solvers = {Solver::fft},
                                 .machine_solvers = {Solver::fft},
                                 .spreads_gaussians = true,
                                 .takes_dispersion = true},
                                {.support = 8});
  return method;
}

}  // namespace farsim
