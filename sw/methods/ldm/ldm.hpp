// Lattice diffusion multigrid, as Shan et al. describe it: the second spreading is by steps of the diffusion equation.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& ldm_method();

}  // namespace farsim
