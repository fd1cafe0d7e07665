// The adder unit sums the charge grid, and takes its mean's share out of the potential.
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
