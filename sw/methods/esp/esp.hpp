// Ewald summation with prolates (Liang et al.): prolate functions as the splitting and as the window, and the FFT.
#pragma once

#include "methods/method.hpp"

namespace farsim {

const Method& esp_method();

}  // namespace farsim
