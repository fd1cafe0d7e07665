#pragma once

#include <memory>
#include <vector>

#include "config/method_config.hpp"
#include "golden/plan.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// A buffer that ends a run holding the words of one of the golden model's arrays.
struct CheckedBuffer {
  BufferId buffer = 0;
  ArrayId array = 0;
};

/// A plan compiled for a torus, and where the host finds things in it.
struct Schedule {
  std::shared_ptr<const Program> program;
  std::vector<CheckedBuffer> checked;  ///< In the order of the computation.
  std::vector<CounterId> potentials;   ///< The counter of each mesh's potential. The grid phase ends when all are full.
};

/// Throws InfeasibleError for a layout of a solver that the plan lacks. A plan without atoms runs from blocks in the
/// first checked buffer to its result in the last.
Schedule compile(const Plan& plan, const Torus& torus, const LayoutConfig& layout);

/// How long each Phase took: from when the last node finished the previous phase, to when the last finished this one.
using PhaseTimes = std::array<Time, kPhaseNames.size()>;
PhaseTimes phase_times(const Schedule& schedule, const RunRecord& record);

}  // namespace farsim
