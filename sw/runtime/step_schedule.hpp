#pragma once

#include "program/program.hpp"
#include "program/run_record.hpp"
#include "runtime/import.hpp"

namespace farsim {

/// step.periods periods of whole steps, joined only by counters. The last step of each calls `far`, whose buffers keep
/// their ids. With more than one step, buffers are used again without being cleared, so it serves only for timing.
std::shared_ptr<const Program> compile_steps(const Program& far, const Imports& imports, const StepConfig& step,
                                             const Vec3& home_box);

/// The record of the last period alone. It begins when the last node has ended the period before.
RunRecord last_period(RunRecord record, const StepConfig& step);

}  // namespace farsim
