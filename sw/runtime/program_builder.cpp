#include "runtime/program_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace farsim {
namespace {

/// A solver reads more than it writes, so a buffer's reader has the last word.
void note_traversals(Program& program) {
  const auto note = [&](BufferId input, BufferId output, int axis, bool real_input, bool real_output) {
    Traversal& read = program.buffers[input].traversal;
    Traversal& written = program.buffers[output].traversal;
    read = {axis, !real_input, read.by_stencils};
    if (written.axis < 0) written = {axis, !real_output, written.by_stencils};
  };
  for (const NodeProgram& node : program.nodes) {
    for (const Task& task : node.tasks()) {
      if (const auto* filter = std::get_if<ConvolveOp>(&task.operation)) {
        note(filter->input, filter->output, program.kernels->convolutions[filter->kernel].axis, true, true);
      } else if (const auto* transform = std::get_if<TransformOp>(&task.operation)) {
        const TransformKernel& kernel = program.kernels->transforms[transform->kernel];
        note(transform->input, transform->output, kernel.axis, kernel.real_input, kernel.real_output);
      } else if (const auto* interpolate = std::get_if<InterpolateOp>(&task.operation)) {
        program.buffers[interpolate->input].traversal.by_stencils = true;
      }
    }
  }
}

}  // namespace

ProgramBuilder::ProgramBuilder(const Torus& torus, std::shared_ptr<const KernelSet> kernels)
    : program_(std::make_shared<Program>()), sharer_(torus.nodes()), places_(torus.places()) {
  program_->torus = torus;
  program_->kernels = std::move(kernels);
  program_->nodes.resize(torus.nodes());
}

ProgramBuilder::ProgramBuilder(const Program& far, std::shared_ptr<const AtomLists> atoms)
    : ProgramBuilder(far.torus, far.kernels) {
  program_->atoms = std::move(atoms);
  program_->buffers = far.buffers;
  for (std::size_t node = 0; node < far.nodes.size(); ++node) {
    program_->nodes[node].atom_cells = far.nodes[node].atom_cells;
    program_->nodes[node].boxes = far.nodes[node].boxes;
  }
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
  const CounterRange ready{static_cast<CounterId>(program_->counter_names.size()), counters};
  for (int hops = 0; hops < counters; ++hops)
    add_counter(counters == 1 ? buffer.name : fmt::format("{}, from {} hops away", buffer.name, hops));
  return {add_buffer(buffer, boxes), ready};
}

CounterId ProgramBuilder::add_counter(std::string name) {
  program_->counter_names.push_back(std::move(name));
  targets_.resize(targets_.size() + program_->nodes.size());
  return static_cast<CounterId>(program_->counter_names.size()) - 1;
}

void ProgramBuilder::add_atom_cells(const Distribution& cells) {
  for (std::size_t node = 0; node < cells.size(); ++node) program_->nodes[node].atom_cells.push_back(cells[node]);
}

void ProgramBuilder::begin_stage(Stage stage) { program_->stages.push_back(std::move(stage)); }

Task& ProgramBuilder::add_task(NodeId node, const Operation& operation, CounterRange waits) {
  close_task();
  open_node_ = node;
  return open_task_ = {operation, static_cast<StageId>(program_->stages.size() - 1), waits};
}

void ProgramBuilder::close_task() {
  if (!open_node_) return;
  if (open_task_.signals != kNoCounter) add_to_target(*open_node_, open_task_.signals, 1);
  for (RelativeMessage& message : open_messages_) close_message(*open_node_, message);
  sharer_.add(*open_node_, open_task_, open_messages_);
  open_messages_.clear();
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

void ProgramBuilder::close_message(NodeId source, RelativeMessage& relative) {
  const Message& message = relative.message;
  const Route& route = message.route;
  int takers = 0;
  const auto count = [&, words = message.words()](NodeId node, CounterId counter, int) {
    add_to_target(node, counter, words);
    ++takers;
  };
  route.is_multicast() || message.counts_by_hops ? for_each_receiver(*program_, source, message, count)
                                                 : count(route.destination, message.counter, 0);
  relative.passes_some = takers < route.receivers();
  relative.count_from(torus(), box(source, message.from),
                      route.is_multicast() ? Int3{} : places_[route.destination] - places_[source]);
}

void ProgramBuilder::add_call(const Program& far, const std::string& prefix, CounterId start, CounterId end) {
  const auto first_counter = static_cast<CounterId>(program_->counter_names.size());
  const std::size_t first_stage = program_->stages.size();
  for (const std::string& name : far.counter_names) add_counter(prefix + name);
  for (const Stage& stage : far.stages) begin_stage({prefix + stage.name, stage.phase});
  for (NodeId node = 0; node < torus().nodes(); ++node) {
    const NodeProgram& called = far.nodes[node];
    const PlacedMessages messages(far, node);
    for (const Task& task : called.tasks()) {
      const auto awaited = std::span(called.targets).subspan(task.waits.first, task.waits.count);
      const bool is_first = !task.follows_previous && std::ranges::count(awaited, 0U) == task.waits.count;
      Task& own =
          add_task(node, task.operation,
                   is_first ? CounterRange{start} : CounterRange{first_counter + task.waits.first, task.waits.count});
      own.stage = static_cast<StageId>(first_stage + task.stage);
      own.follows_previous = task.follows_previous;
      if (task.signals != kNoCounter) own.signals = first_counter + task.signals;
      if (std::holds_alternative<InterpolateOp>(task.operation)) own.signals = end;
      messages.for_each_of(task, [&](Message message) {
        message.counter += first_counter;
        message.stage = static_cast<StageId>(first_stage + message.stage);
        open_messages_.emplace_back().message = message;
      });
    }
  }
}

std::shared_ptr<const Program> ProgramBuilder::finish() {
  close_task();
  Program& program = *program_;
  for (NodeId node = 0; node < std::ssize(program.nodes); ++node) {
    NodeProgram& own = program.nodes[node];
    own.targets.resize(program.counter_names.size());
    for (std::size_t counter = 0; counter < own.targets.size(); ++counter)
      own.targets[counter] = targets_[counter * program.nodes.size() + node];
    own.code = sharer_.code_of(node, own.targets);
  }
  note_traversals(program);
  return std::move(program_);
}

}  // namespace farsim
