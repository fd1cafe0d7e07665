#pragma once

#include <algorithm>
#include <map>

#include "runtime/program_builder.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

/// The unfinished schedule, which the schedulers of all kinds of stage add to.
struct ScheduleBuilder {
  const Plan& plan;
  ProgramBuilder builder;
  std::vector<CheckedBuffer> checked{};
  /// By ArrayId: each mesh's charge and potential, which lie in the nodes' blocks. Along an
  /// axis on which a halo is folded into the solver's rounds, a node has its cover in place of its block.
  std::map<ArrayId, CountedBuffer> blocks{};

  Buffer buffer_for(ArrayId array) const { return {plan.arrays[array].name, plan.arrays[array].size, plan.grid_bits}; }
  /// Of a charge grid: whether its halo sum is folded, so that the solver's first round must add up what it brings.
  bool is_unsummed(ArrayId array) const {
    return std::ranges::count(plan.stages_of_kind<SpreadStage>(), array, &SpreadStage::output) > 0 &&
           builder.boxes(blocks.at(array).buffer) != blocks_of(plan.arrays[array].size, builder.torus());
  }
};

}  // namespace farsim
