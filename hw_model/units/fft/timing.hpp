#pragma once

#include "fixed/transform.hpp"
#include "units/unit.hpp"

namespace farsim {

struct FftConfig {
  int multipliers{};
  int depth{};
  std::vector<int> radices;

  bool operator==(const FftConfig&) const = default;
};

UnitCycles transform_cycles(const FftConfig& unit, const TransformKernel& kernel, const Box& words);

}  // namespace farsim
