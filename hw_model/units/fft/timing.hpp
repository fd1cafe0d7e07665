#pragma once

#include "fixed/transform.hpp"
#include "units/unit.hpp"

namespace farsim {

struct FftConfig {
  int multipliers{};
  int depth{};
  std::vector<int> radices;

  int lanes() const { return multipliers < 4 ? 1 : multipliers / 4; }
  /// A unit with fewer than four multipliers needs several cycles for one lane's four products.
  int cycles_a_beat() const { return multipliers < 4 ? ceil_div(4, multipliers) : 1; }

  bool operator==(const FftConfig&) const = default;
};

UnitCycles transform_cycles(const FftConfig& unit, const TransformKernel& kernel, const Box& words);

}  // namespace farsim
