// Gaussian split Ewald in real space (Shan et al.): a second spreading on the grid, and multigrid.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& rgse_method();

}  // namespace farsim
