#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace farsim {

/// The steps of the far part, as results name them. Each stage counts towards one.
enum class Phase : std::uint8_t { spread, halo_sum, grid, halo_copy, interpolate };
inline constexpr std::array kPhaseNames{"spread", "halo_sum", "grid", "halo_copy", "interpolate"};

/// An index into Program::stages.
using StageId = std::uint16_t;

/// Tasks or messages that do one job, in all nodes. No barrier separates stages, so they may overlap.
struct Stage {
  std::string name;
  Phase phase = Phase::grid;  ///< Only the grid phase's messages add to the rounds and hops of a dependency chain.
};

}  // namespace farsim
