#include "runtime/program_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_set>

namespace farsim {
namespace {

struct CodeHash {
  std::size_t operator()(const std::shared_ptr<const NodeCode>& code) const {
    std::size_t hash = code->tasks.size();
    for (const auto& [message, ahead] : code->messages)
      hash =
          31 * hash + message.words() + 7 * static_cast<std::size_t>(message.route.up + ahead[0] + ahead[1] + ahead[2]);
    return hash;
  }
};

struct SameCode {
  bool operator()(const std::shared_ptr<const NodeCode>& a, const std::shared_ptr<const NodeCode>& b) const {
    return *a == *b;
  }
};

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
    : program_(std::make_shared<Program>()), drafts_(torus.nodes()) {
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
  std::vector<std::string>& names = program_->counter_names;
  const CounterRange ready{static_cast<CounterId>(names.size()), counters};
  for (int hops = 0; hops < counters; ++hops) {
    names.push_back(counters == 1 ? buffer.name : fmt::format("{}, from {} hops away", buffer.name, hops));
  }
  return {add_buffer(buffer, boxes), ready};
}

CounterId ProgramBuilder::add_counter(std::string name) {
  program_->counter_names.push_back(std::move(name));
  return static_cast<CounterId>(program_->counter_names.size()) - 1;
}

void ProgramBuilder::add_atom_cells(const Distribution& cells) {
  for (std::size_t node = 0; node < cells.size(); ++node) program_->nodes[node].atom_cells.push_back(cells[node]);
}

void ProgramBuilder::begin_stage(Stage stage) { program_->stages.push_back(std::move(stage)); }

Task& ProgramBuilder::add_task(NodeId node, const Operation& operation, CounterRange waits) {
  Draft& own = drafts_[node];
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

std::span<Message> ProgramBuilder::add_messages(NodeId node, std::size_t count, Message model, bool in_next_stage) {
  Draft& own = drafts_[node];
  model.stage = static_cast<StageId>(program_->stages.size() - (in_next_stage ? 0 : 1));
  own.messages.insert(own.messages.end(), count, model);
  own.tasks.back().messages += static_cast<std::uint32_t>(count);
  return std::span(own.messages).last(count);
}

void ProgramBuilder::add_call(const Program& far, const std::string& prefix, CounterId start, CounterId end) {
  const auto first_counter = static_cast<CounterId>(program_->counter_names.size());
  const std::size_t first_stage = program_->stages.size();
  for (const std::string& name : far.counter_names) add_counter(prefix + name);
  for (const Stage& stage : far.stages) begin_stage({prefix + stage.name, stage.phase});
  for (std::size_t node = 0; node < far.nodes.size(); ++node) {
    const NodeProgram& called = far.nodes[node];
    Draft& own = drafts_[node];
    for (Task task : called.tasks()) {
      const auto awaited = std::span(called.targets).subspan(task.waits.first, task.waits.count);
      const bool is_first = !task.follows_previous && std::ranges::count(awaited, 0U) == task.waits.count;
      task.waits = is_first ? CounterRange{start} : CounterRange{first_counter + task.waits.first, task.waits.count};
      if (task.signals != kNoCounter) task.signals += first_counter;
      if (std::holds_alternative<InterpolateOp>(task.operation)) task.signals = end;
      task.stage = static_cast<StageId>(first_stage + task.stage);
      task.first_message += static_cast<std::uint32_t>(own.messages.size());
      own.tasks.push_back(task);
    }
    const PlacedMessages messages(far, static_cast<NodeId>(node));
    for (std::uint32_t index = 0; index < messages.size(); ++index) {
      Message message = messages[index];
      message.counter += first_counter;
      message.stage = static_cast<StageId>(first_stage + message.stage);
      own.messages.push_back(message);
    }
  }
}

/// A task that only sends, and waits for nothing but one other task, hands its messages to that task. They then leave
/// without another pass through the sequencer.
NodeCode ProgramBuilder::code_of(NodeId id) const {
  const Draft& node = drafts_[id];
  const NodeProgram& own = program_->nodes[id];
  // By task: whose messages follow its own, and the last of that chain.
  std::vector<std::size_t> next(node.tasks.size());
  std::vector<std::size_t> last(node.tasks.size());
  std::vector<std::size_t> kept;
  kept.reserve(node.tasks.size());
  std::vector<std::optional<std::size_t>> sole_signaller(own.targets.size());
  for (std::size_t index = 0; index < node.tasks.size(); ++index) {
    const Task& task = node.tasks[index];
    const bool is_chained =
        task.follows_previous || (index + 1 < node.tasks.size() && node.tasks[index + 1].follows_previous);
    const bool only_sends =
        std::holds_alternative<ForwardOp>(task.operation) && task.signals == kNoCounter && !is_chained;
    const std::size_t sender =
        only_sends && task.waits.count == 1 ? sole_signaller[task.waits.first].value_or(index) : index;
    if (sender == index) kept.push_back(index);
    if (sender != index) next[last[sender]] = index;
    last[sender] = index;
    if (task.signals != kNoCounter && own.targets[task.signals] == 1) sole_signaller[task.signals] = index;
  }

  const Int3 place = torus().place_of(id);
  NodeCode code;
  code.tasks.reserve(kept.size());
  code.messages.reserve(node.messages.size());
  for (std::size_t index : kept) {
    Task& task = code.tasks.emplace_back(node.tasks[index]);
    task.first_message = static_cast<std::uint32_t>(code.messages.size());
    do {
      const Task& merged = node.tasks[index];
      for (const Message& message : std::span(node.messages).subspan(merged.first_message, merged.messages))
        code.messages.push_back(relative_to(torus(), place, own.boxes, message));
    } while ((index = next[index]) != 0);
    task.messages = static_cast<std::uint32_t>(code.messages.size()) - task.first_message;
  }
  return code;
}

std::shared_ptr<const Program> ProgramBuilder::finish() {
  Program& program = *program_;
  for (NodeProgram& own : program.nodes) own.targets.resize(program.counter_names.size());
  for (NodeId source = 0; source < std::ssize(program.nodes); ++source) {
    for (const Task& task : drafts_[source].tasks) {
      if (task.signals != kNoCounter) ++program.nodes[source].targets[task.signals];
    }
    for (const Message& message : drafts_[source].messages) {
      const auto add = [&](NodeId node, CounterId counter, int) {
        program.nodes[node].targets[counter] += message.words();
      };
      const bool needs_hops = message.route.is_multicast() || message.counts_by_hops;
      needs_hops ? for_each_receiver(program, source, message, add)
                 : add(message.route.destination, message.counter, 0);
    }
  }
  std::unordered_set<std::shared_ptr<const NodeCode>, CodeHash, SameCode> distinct;
  for (NodeId node = 0; node < std::ssize(program.nodes); ++node) {
    program.nodes[node].code = *distinct.insert(std::make_shared<const NodeCode>(code_of(node))).first;
    drafts_[node] = {};
  }
  note_traversals(program);
  return std::move(program_);
}

}  // namespace farsim
