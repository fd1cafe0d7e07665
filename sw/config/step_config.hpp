#pragma once

#include <array>

namespace farsim {

/// Which node computes a pair whose atoms have different homes.
enum class Import { neutral_territory, half_shell };
inline constexpr std::array kImportNames{"neutral_territory", "half_shell"};

/// [step]. The meanings and defaults are in step_keys.cpp.
struct StepConfig {
  bool whole{};
  double fs{};
  int far_every{};
  Import import{};
  double margin{};
  bool overlap{};
  int periods{};
  double least_cutoff{};
};

}  // namespace farsim
