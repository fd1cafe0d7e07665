#include "runtime/program_builder.hpp"

#include <fmt/core.h>

namespace farsim {

ProgramBuilder::ProgramBuilder(const Torus& torus, std::shared_ptr<const KernelSet> kernels)
    : program_(std::make_shared<Program>()) {
  program_->torus = torus;
  program_->kernels = std::move(kernels);
  program_->nodes.resize(torus.nodes());
}

Distribution ProgramBuilder::boxes(BufferId id) const {
  Distribution all;
  all.reserve(program_->nodes.size());
  for (const NodeProgram& node : program_->nodes) all.push_back(node.boxes[id]);
  return all;
}

BufferId ProgramBuilder::add_buffer(Buffer buffer, const Distribution& boxes) {
  for (std::size_t node = 0; node < boxes.size(); ++node) program_->nodes[node].boxes.push_back(boxes[node]);
  program_->buffers.push_back(std::move(buffer));
  return static_cast<BufferId>(program_->buffers.size() - 1);
}

CountedBuffer ProgramBuilder::add_counted_buffer(const Buffer& buffer, const Distribution& boxes, int counters) {
  std::vector<std::string>& names = program_->counter_names;
  const CounterRange ready{static_cast<CounterId>(names.size()), counters};
  for (int hops = 0; hops < counters; ++hops) {
    names.push_back(counters == 1 ? buffer.name : fmt::format("{}, from {} hops away", buffer.name, hops));
  }
  return {add_buffer(buffer, boxes), ready};
}

void ProgramBuilder::add_atom_cells(const Distribution& cells) {
  for (std::size_t node = 0; node < cells.size(); ++node) program_->nodes[node].atom_cells.push_back(cells[node]);
}

void ProgramBuilder::begin_stage(Stage stage) { program_->stages.push_back(std::move(stage)); }

Task& ProgramBuilder::add_task(NodeId node, const Operation& operation, CounterRange waits) {
  NodeProgram& own = program_->nodes[node];
  Task& task = own.tasks.emplace_back();
  task.operation = operation;
  task.stage = static_cast<StageId>(program_->stages.size() - 1);
  task.waits = waits;
  task.first_message = static_cast<std::uint32_t>(own.messages.size());
  return task;
}

void ProgramBuilder::add_stage(Stage stage, BufferId held, const Operation& operation, CounterRange waits,
                               const std::function<void(NodeId, Task&)>& complete) {
  begin_stage(std::move(stage));
  for (NodeId node = 0; node < torus().nodes(); ++node) {
    if (box(node, held).empty()) continue;
    Task& task = add_task(node, operation, waits);
    if (complete) complete(node, task);
  }
}

void ProgramBuilder::add_message(NodeId node, Message message, bool in_next_stage) {
  NodeProgram& own = program_->nodes[node];
  message.stage = static_cast<StageId>(program_->stages.size() - (in_next_stage ? 0 : 1));
  own.messages.push_back(message);
  ++own.tasks.back().messages;
}

std::shared_ptr<const Program> ProgramBuilder::finish() {
  Program& program = *program_;
  for (NodeProgram& own : program.nodes) own.targets.resize(program.counter_names.size());
  for (NodeId source = 0; source < std::ssize(program.nodes); ++source) {
    NodeProgram& own = program.nodes[source];
    own.tasks.shrink_to_fit();
    own.messages.shrink_to_fit();
    for (const Task& task : own.tasks) {
      if (task.signals != kNoCounter) ++own.targets[task.signals];
    }
    for (const Message& message : own.messages) {
      for_each_receiver(program, source, message, [&](NodeId node, CounterId counter, int) {
        program.nodes[node].targets[counter] += static_cast<std::uint32_t>(message.part.points());
      });
    }
  }
  return std::move(program_);
}

}  // namespace farsim
