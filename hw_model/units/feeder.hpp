#pragma once

#include "memory/banks.hpp"
#include "program/events.hpp"
#include "units/unit.hpp"

namespace farsim {

/// What a task takes in a node, if nothing else wants the memory.
struct TaskCost {
  UnitCycles cycles;  ///< From the task's first descriptor on. Its latency ends when its end has been counted.
  Cycles stalls = 0;  ///< The part of them that more banks or copies would save.
  Cycles reads = 0;   ///< Turns at the main memory's ports.
  Cycles writes = 0;
  Cycles sums = 0;  ///< Those of the writes that take the read port too, before any read.
  std::int64_t multiplies = 0;
  std::int64_t lanes = 0;         ///< How many of the unit's lanes or pipelines it can keep at work.
  std::int64_t stored_bits = 0;   ///< Its descriptors, and what else it needs beside the node's buffers.
  std::int64_t scratch_bits = 0;  ///< What it needs only while it runs, and so shares with its unit's other tasks.
  EventCounts events{};
};

/// What lies between the memory and one kind of unit: address generators, and stores for the operands that are used
/// again. One serves all nodes of a machine for one program, so it may remember what it has worked out.
class Feeder {
 public:
  virtual ~Feeder() = default;
  virtual TaskCost cost(const Operation& operation, const NodeMemory& memory) = 0;
};

}  // namespace farsim
