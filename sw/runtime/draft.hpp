#pragma once

#include <map>

#include "runtime/program_builder.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

/// A schedule in the making, as each kind of stage sees it.
struct Draft {
  const Plan& plan;
  ProgramBuilder builder;
  std::vector<CheckedBuffer> checked{};
  /// By ArrayId: the arrays that lie in the nodes' blocks. Only a spectrum between two transforms does not.
  std::map<ArrayId, Operand> blocks{};

  Buffer buffer_for(ArrayId array) const { return {plan.arrays[array].name, plan.arrays[array].size, plan.grid_bits}; }
};

}  // namespace farsim
