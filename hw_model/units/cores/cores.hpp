// The general cores take the bonded terms, the constraints and the integration. They compute nothing here.
#pragma once

#include "units/unit_kind.hpp"

namespace farsim {

struct CoresConfig {
  int count{};
  int task_cycles{};
  int atom_cycles{};
  int constraint_cycles{};
  int term_cycles{};

  bool operator==(const CoresConfig&) const = default;
};

const UnitKind& cores_unit();

}  // namespace farsim
