#include "node/node_state.hpp"

#include "node/node_cycles.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

/// A message's descriptor, and its entry in a receiver's table.
constexpr std::int64_t kMessageBits = 424 + 296;
/// A task's job, counter and waiter.
constexpr std::int64_t kTaskBits = 39 + 60 + 16;

}  // namespace

NodeCommons::NodeCommons(const MachineConfig& machine, MessageTable& messages)
    : machine(machine), messages(messages), clock(machine.clock_ghz) {
  for (const UnitKind* kind : unit_kinds()) models.push_back(kind->make_model(machine));
}

void NodeCommons::load(const Program& program) {
  memory = built_memory(machine, program.buffers.front().bits);
  waiters.clear();
  feeders.clear();
  runs_on.clear();
  for (const UnitKind* kind : unit_kinds()) {
    feeders.push_back(kind->make_feeder(machine, memory));
    const auto takes_over = [&](const UnitKind* other) { return program.atoms && other->takes_over(*kind, machine); };
    const auto host = std::ranges::find_if(unit_kinds(), takes_over);
    runs_on.push_back(
        static_cast<std::int32_t>(host == unit_kinds().end() ? std::ssize(runs_on) : host - unit_kinds().begin()));
  }
}

void NodeCommons::begin_run(const Program& program) {
  stages.clear();
  for (const Stage& stage : program.stages) stages.push_back({stage});
  uses.assign(unit_kinds().size(), {});
  endpoints = {};
  tasks_finished = 0;
}

void NodeState::load(const Program& program) {
  memory.load(program, id);
  const NodeCode& code = *memory.program->code;
  waiters = &commons.waiters.try_emplace(&code, code, memory.program->targets.size()).first->second;
}

void NodeState::begin_run(const RunRequest& request, Time start) {
  run_start = start;
  observer = request.observer && request.observer->watches(id) ? request.observer : nullptr;
  memory.reset(request, id);
  const NodeProgram& own = *memory.program;
  counters.reset(own, start);
  tasks.assign(own.tasks().size(), {});
  units.assign(unit_kinds().size(), {});
  payloads_.clear();
  const std::size_t stages = memory.whole->stored_stages;
  const auto messages =
      std::ranges::count_if(own.code->messages, [&](const auto& sent) { return sent.message.stage < stages; });
  stored_bits = kMessageBits * messages +
                kTaskBits * std::ranges::count_if(own.tasks(), [&](const Task& task) { return task.stage < stages; });
}

Payload* NodeState::open_messages(std::int32_t task, std::span<const Message> messages, std::uint32_t tag) {
  MessageTable& table = commons.messages;
  Payload* payload = memory.has_data ? payloads_.emplace_back(std::make_unique<Payload>()).get() : nullptr;
  const int word_bits = memory.whole->buffers[messages[0].from].bits;
  const Time sent = tasks[task].finish - run_start;
  std::uint32_t words = 0;
  std::int64_t arrivals = 1;
  for (const Message& message : messages) {
    const PacketFormat& format = table.shape_of(tag).format;
    const std::int64_t packets = format.packets();
    const std::int64_t bits = std::int64_t{format.words()} * word_bits;
    const int receivers = message.route.receivers();
    commons.stages[message.stage].include(sent, sent);
    commons.endpoints += {packets, packets * receivers, bits, bits * receivers,
                          message.mode == WriteMode::accumulate ? bits * receivers : 0};
    if (payload != nullptr) {
      table.cargo_of(tag) = {message, payload, words, id};
      words += memory.payload_words(message);
      arrivals += is_copy(message) ? 0 : packets * receivers;
    }
    table.header_of(tag++).depth = tasks[task].depth;
  }
  if (payload != nullptr) {
    payload->words.reset(words, memory.payload_bits(messages[0].from));
    payload->arrivals_left = arrivals;
  }
  return payload;
}

void NodeState::note_work(std::int32_t task, std::size_t unit, const TaskCost& cost, Time free, Time finish) {
  const StageId stage = memory.program->tasks()[task].stage;
  const Time start = tasks[task].start;
  units[unit].busy += free - start;
  commons.uses[unit].add({.tasks = 1, .most_lanes = cost.lanes, .port_turns = cost.reads + cost.writes});
  // Events are named by the task's own kind of unit, even if another runs it.
  commons.uses[unit_for(memory.program->tasks()[task].operation).value()].add({.events = cost.events});
  commons.stages[stage].multiplies += cost.multiplies;
  stored_bits += stage < memory.whole->stored_stages ? cost.stored_bits : 0;
  stored_bits += std::max<std::int64_t>(0, cost.scratch_bits - units[unit].scratch_bits);
  units[unit].scratch_bits = std::max(units[unit].scratch_bits, cost.scratch_bits);
  if (observer) observer->task_ran(id, unit, memory.whole->stages[stage].name, start - run_start, finish - run_start);
}

void NodeState::note_finish(std::int32_t task, Time now) {
  tasks[task].finish = now;
  const Time released = tasks[task].ready - commons.clock.time_of(kSequencerCycles);
  ++commons.tasks_finished;
  commons.stages[memory.program->tasks()[task].stage].include(released - run_start, now - run_start);
}

}  // namespace farsim
