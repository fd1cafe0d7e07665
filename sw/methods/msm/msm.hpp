// Multilevel summation (MSM), on nested B-splines.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& msm_method();

}  // namespace farsim
