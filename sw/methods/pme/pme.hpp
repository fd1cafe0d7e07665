// Particle mesh Ewald (Darden, York and Pedersen): Lagrange interpolation, and a gradient taken in k-space.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& pme_method();

}  // namespace farsim
