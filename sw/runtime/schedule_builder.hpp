#pragma once

#include <map>

#include "runtime/program_builder.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

/// The unfinished schedule, which the schedulers of all kinds of stage add to.
struct ScheduleBuilder {
  const Plan& plan;
  ProgramBuilder builder;
  std::vector<CheckedBuffer> checked{};
  /// By ArrayId: the arrays that lie in the nodes' blocks. Only a spectrum between two transforms does not.
  std::map<ArrayId, CountedBuffer> blocks{};

  Buffer buffer_for(ArrayId array) const { return {plan.arrays[array].name, plan.arrays[array].size, plan.grid_bits}; }
};

}  // namespace farsim
