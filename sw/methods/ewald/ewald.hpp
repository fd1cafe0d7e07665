// Ewald's sum over waves, with no mesh. In vacuum it is the direct sum of all pairs.
#pragma once

#include "methods/method.hpp"

namespace farsim {

struct EwaldConfig {
  std::optional<double> wave_limit;
  std::optional<int> wave_index_limit;

  bool operator==(const EwaldConfig&) const = default;
};

const Method& ewald_method();

}  // namespace farsim
