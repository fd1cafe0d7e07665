// Fast Fourier Poisson (York and Yang): the whole Gaussian is spread, and the gradient is taken in k-space.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& ffp_method();

}  // namespace farsim
