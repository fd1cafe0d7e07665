#pragma once

#include "core/progress.hpp"

namespace farsim {

struct ReferenceOptions {
  int threads = 0;  ///< 0 for one a core. Results do not depend on it.
  Progress progress;
};

}  // namespace farsim
