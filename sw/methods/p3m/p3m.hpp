// Particle-particle particle-mesh: B-splines, with Hockney and Eastwood's influence function.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& p3m_method();

}  // namespace farsim
