#pragma once

#include <functional>
#include <memory>
#include <string>

#include "program/program.hpp"
#include "runtime/partition.hpp"

namespace farsim {

/// A buffer, and the counters that say when a node's box of it is complete.
struct Operand {
  BufferId buffer = 0;
  CounterRange ready;
};

/// Builds all nodes' programs together, one stage after another, and works out the counters' targets.
class ProgramBuilder {
 public:
  ProgramBuilder(const Torus& torus, std::shared_ptr<const KernelSet> kernels);

  const Torus& torus() const { return program_->torus; }
  const Buffer& buffer(BufferId id) const { return program_->buffers[id]; }
  const Box& box(NodeId node, BufferId id) const { return program_->nodes[node].boxes[id]; }

  BufferId add_buffer(Buffer buffer, const Distribution& boxes);
  /// With `counters` above 1, there is one for each number of hops from 0 on.
  Operand add_operand(const Buffer& buffer, const Distribution& boxes, int counters = 1);
  void set_atom_cells(const Distribution& cells);

  /// Tasks added from now on have this label. They may depend on earlier stages, and on their node's previous task.
  void begin_stage(std::string label);
  Task& add_task(NodeId node, const Operation& operation, CounterRange waits);
  /// A stage with one task in each node that holds part of a buffer. `complete` gives the task its messages or signal.
  void add_stage(std::string label, BufferId held, const Operation& operation, CounterRange waits,
                 const std::function<void(NodeId, Task&)>& complete = {});
  /// To the node's last task.
  void add_message(NodeId node, const Message& message);

  std::shared_ptr<const Program> finish();

 private:
  std::shared_ptr<Program> program_;
};

}  // namespace farsim
