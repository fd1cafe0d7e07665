#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "program/program.hpp"
#include "runtime/code_sharer.hpp"
#include "runtime/partition.hpp"

namespace farsim {

/// A buffer, and the counters that say when a node's box of it is complete.
struct CountedBuffer {
  BufferId buffer = 0;
  CounterRange ready;
};

/// Builds all nodes' programs together, one stage after another, and works out the counters' targets.
class ProgramBuilder {
 public:
  ProgramBuilder(const Torus& torus, std::shared_ptr<const KernelSet> kernels);
  /// Starts with the buffers of `far`, for a program of whole steps that calls it.
  ProgramBuilder(const Program& far, std::shared_ptr<const AtomLists> atoms);

  const Torus& torus() const { return program_->torus; }
  const Buffer& buffer(BufferId id) const { return program_->buffers[id]; }
  const Box& box(NodeId node, BufferId id) const { return program_->nodes[node].boxes[id]; }
  Distribution boxes(BufferId id) const;

  BufferId add_buffer(Buffer buffer, const Distribution& boxes);
  /// Adds a buffer with its counter. With `counters` above 1, there is one for each number of hops from 0 on.
  CountedBuffer add_counted_buffer(const Buffer& buffer, const Distribution& boxes, int counters = 1);
  CounterId add_counter(std::string name);
  /// Sets where each node's atoms may be anchored on the next mesh. Call it once for each mesh, in order.
  void add_atom_cells(const Distribution& cells);

  /// Tasks and messages added from now on belong to this stage. They may depend on earlier stages, and on their node's
  /// previous task.
  void begin_stage(Stage stage);
  /// The reference is valid until the next task is added.
  Task& add_task(NodeId node, const Operation& operation, CounterRange waits);
  /// Adds a stage with a task in each node that holds part of `held`. `complete` gives the task its messages or signal.
  void add_stage(Stage stage, BufferId held, const Operation& operation, CounterRange waits,
                 const std::function<void(NodeId, Task&)>& complete = {});
  /// Adds a message to the latest task. With `in_next_stage`, it counts towards the stage that begins next.
  /// The reference is valid until the next message is added.
  Message& add_message(const Message& message, bool in_next_stage = false) {
    Message& added = open_messages_.emplace_back().message = message;
    added.stage = static_cast<StageId>(program_->stages.size() - (in_next_stage ? 0 : 1));
    return added;
  }

  /// Adds all stages of `far`, with new counters. It starts when `start` is full, and its last tasks signal `end`.
  void add_call(const Program& far, const std::string& prefix, CounterId start, CounterId end);

  /// The stages from now on repeat the earlier ones.
  void end_loop() { program_->stored_stages = program_->stages.size(); }

  std::shared_ptr<const Program> finish();

 private:
  void close_task();
  /// Counts it into its receivers' targets, and takes its place out.
  void close_message(NodeId source, RelativeMessage& relative);
  void add_to_target(NodeId node, CounterId counter, std::uint32_t count) {
    targets_[counter * program_->nodes.size() + node] += count;
  }

  std::shared_ptr<Program> program_;
  CodeSharer sharer_;
  std::vector<Int3> places_;            ///< By node.
  std::vector<std::uint32_t> targets_;  ///< By counter, then by node.

  // The latest task, which the caller may still complete.
  std::optional<NodeId> open_node_;
  Task open_task_;
  std::vector<RelativeMessage> open_messages_;  ///< Still in their places.
};

}  // namespace farsim
