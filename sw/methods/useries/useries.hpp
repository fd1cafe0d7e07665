// The u-series (Predescu et al.): a far part that is a sum of Gaussians, each of which is separable.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& useries_method();

}  // namespace farsim
