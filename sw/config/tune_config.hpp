#pragma once

#include <optional>

namespace farsim {

/// [tune]: what a search must meet besides its target. The meanings and defaults are in tune_keys.cpp.
struct TuneConfig {
  std::optional<double> margin;
  std::optional<double> max_energy_jump;
};

}  // namespace farsim
