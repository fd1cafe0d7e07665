// The adder unit sums the charge grid, and subtracts the response to its mean from the potential.
#pragma once

#include "units/unit_kind.hpp"

namespace farsim {

struct AdderConfig {
  int lanes{};
  int depth{};

  bool operator==(const AdderConfig&) const = default;
};

const UnitKind& adder_unit();

}  // namespace farsim
