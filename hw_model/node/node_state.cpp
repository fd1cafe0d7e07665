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

void NodeCommons::load(const Program& program) {
  memory = built_memory(machine, program.buffers.front().bits);
  send_buffers.load(program, machine, memory.banks);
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

void NodeState::load(const Program& program) {
  memory.load(program, id);
  counters.load(*memory.program);
}

void NodeState::begin_run(const RunRequest& request, Time start, std::span<StageRecord> all_stages) {
  stages = all_stages;
  run_start = start;
  observer = request.observer && request.observer->watches(id) ? request.observer : nullptr;
  memory.reset(request, id);
  const NodeProgram& own = *memory.program;
  counters.reset(own, start);
  tasks.assign(own.tasks.size(), {});
  uses.assign(unit_kinds().size(), {});
  endpoints = {};
  scratch_bits_.assign(uses.size(), 0);
  const auto is_stored = [&](const auto& item) { return item.stage < memory.whole->stored_stages; };
  stored_bits = kMessageBits * std::ranges::count_if(own.messages, is_stored) +
                kTaskBits * std::ranges::count_if(own.tasks, is_stored);
}

std::uint32_t NodeState::open_send_buffer(std::int32_t task, std::span<const Message> messages) {
  SendBufferPool& pool = commons.send_buffers;
  const Buffer& from = memory.whole->buffers[messages[0].from];
  const std::uint32_t index = pool.acquire();
  SendBuffer& sent = pool[index];
  sent.messages = messages;
  sent.first_message = static_cast<std::uint32_t>(messages.data() - memory.program->messages.data());
  sent.first_tag = pool.first_tag_of(id) + sent.first_message;
  sent.source = id;
  sent.task = task;
  sent.depth = tasks[task].depth;
  sent.packing = WordPacking(commons.machine.link, from.bits);
  sent.arrivals_left = 0;

  std::uint32_t words = 0;
  for (std::uint32_t i = 0; i < messages.size(); ++i) {
    const Message& message = messages[i];
    const Route& route = message.route;
    MessageState& state = pool.state_of(sent.first_tag + i);
    state.send_buffer = index;
    state.start = words;
    words += memory.payload_words(message);
    stages[message.stage].include(tasks[task].finish - run_start, tasks[task].finish - run_start);
    const std::int64_t packets = sent.packing.packets_for(message.words());
    const std::int64_t bits = std::int64_t{message.words()} * from.bits;
    const int receivers = route.is_multicast() ? route.up + route.down : 1;
    endpoints += {packets, packets * receivers, bits, bits * receivers,
                  message.mode == WriteMode::accumulate ? bits * receivers : 0};
    if (!is_copy(message)) sent.arrivals_left += packets * receivers;
  }
  if (memory.has_data) sent.payload.reset(words, memory.payload_bits(messages[0].from));
  return index;
}

void NodeState::note_work(std::int32_t task, std::size_t unit, const TaskCost& cost, Time free, Time finish) {
  const StageId stage = memory.program->tasks[task].stage;
  const Time start = tasks[task].start;
  uses[unit].add({.busy = free - start, .tasks = 1, .most_lanes = cost.lanes, .port_turns = cost.reads + cost.writes});
  // Events are named by the task's own kind of unit, even if another runs it.
  uses[unit_for(memory.program->tasks[task].operation).value()].add({.events = cost.events});
  stages[stage].multiplies += cost.multiplies;
  stored_bits += stage < memory.whole->stored_stages ? cost.stored_bits : 0;
  stored_bits += std::max<std::int64_t>(0, cost.scratch_bits - scratch_bits_[unit]);
  scratch_bits_[unit] = std::max(scratch_bits_[unit], cost.scratch_bits);
  if (observer) observer->task_ran(id, unit, memory.whole->stages[stage].name, start - run_start, finish - run_start);
}

void NodeState::note_finish(std::int32_t task, Time now) {
  tasks[task].finish = now;
  const Time released = tasks[task].ready - commons.clock.time_of(kSequencerCycles);
  stages[memory.program->tasks[task].stage].include(released - run_start, now - run_start);
}

}  // namespace farsim
