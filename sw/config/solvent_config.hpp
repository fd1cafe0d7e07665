#pragma once

#include <optional>

namespace farsim {

/// [solvent], for `farsim solvate`. The meanings and defaults are in solvent_keys.cpp.
struct SolventConfig {
  double inside{};
  double outside{};
  double shell{};
  std::optional<double> spacing;
  double tolerance{};
  int max_iterations{};
};

}  // namespace farsim
