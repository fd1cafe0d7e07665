#pragma once

#include "memory/node_memory.hpp"

namespace farsim {

/// A task, and its node's memory just before it ran.
struct RecordedTask {
  Operation operation;
  NodeMemory memory;
};

/// What the model did in one of the runs of traces/, at the widths of the config under test.
struct Recording {
  std::string name;
  std::shared_ptr<const Program> program;
  std::vector<RecordedTask> tasks;
  std::vector<std::vector<Subgrid>> final_buffers;        ///< By node, then BufferId.
  std::vector<std::shared_ptr<std::vector<Atom>>> atoms;  ///< Keeps what the tasks' memories point to.
};

}  // namespace farsim
