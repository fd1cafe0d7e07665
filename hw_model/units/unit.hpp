#pragma once

#include <memory>

#include "memory/node_memory.hpp"
#include "program/time.hpp"

namespace farsim {

/// What one task takes, in cycles from its start.
struct UnitCycles {
  Cycles busy = 0;     ///< Until the unit takes its next task.
  Cycles latency = 0;  ///< Until the last result is written.
};

/// One arithmetic unit of a node: its model, or its RTL.
///
/// - The sequencer calls it when a task's inputs are complete and the unit is free. It does the whole task in that
///   call and says how long that takes; nothing reads its results before then.
/// - It touches only its own node's memory, and leaves the words alone unless memory.has_data.
class Unit {
 public:
  virtual ~Unit() = default;
  virtual UnitCycles execute(const Operation& operation, NodeMemory& memory) = 0;
};

}  // namespace farsim
