#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace farsim {

/// The parts of a time step, as results name them. Each stage counts towards one. The far part's come first.
enum class Phase : std::uint8_t {
  spread,
  halo_sum,
  grid,
  halo_copy,
  interpolate,
  positions,
  pairs,
  bonded,
  forces,
  integrate
};
inline constexpr std::array kPhaseNames{"spread",    "halo_sum", "grid",   "halo_copy", "interpolate",
                                        "positions", "pairs",    "bonded", "forces",    "integrate"};
inline constexpr std::size_t kFarPhases = 5;

/// An index into Program::stages.
using StageId = std::uint16_t;

/// Tasks or messages that do one job, in all nodes. No barrier separates stages, so they may overlap.
struct Stage {
  std::string name;
  Phase phase = Phase::grid;  ///< Only the grid phase's messages add to the rounds and hops of a dependency chain.
};

}  // namespace farsim
