#include "node/node.hpp"

#include <algorithm>
#include <utility>

#include "core/errors.hpp"

namespace farsim {

Node::Node(NodeId id, const MachineConfig& machine, SendBufferPool& send_buffers, NodePort& port)
    : id_(id),
      machine_(machine),
      clock_(machine.clock_ghz),
      task_setup_(from_ns(machine.task_ns)),
      send_buffers_(send_buffers),
      port_(port) {
  for (const UnitKind* kind : unit_kinds()) slots_.emplace_back().unit = kind->make_model(machine);
}

std::unique_ptr<Unit> Node::replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit) {
  return std::exchange(slots_.at(std::ranges::find(unit_kinds(), &kind) - unit_kinds().begin()).unit, std::move(unit));
}

void Node::load(const Program& program) {
  program_ = &program;
  memory_.load(program, id_);
  counters_.load(*memory_.program);
}

void Node::begin_run(const RunRequest& request, Time start, std::span<StageRecord> stages) {
  stages_ = stages;
  run_start_ = memory_port_free_ = start;
  observer_ = request.observer && request.observer->watches(id_) ? request.observer : nullptr;
  fault_ = request.fault && request.fault->node == id_ ? request.fault : std::nullopt;
  events_ = {};
  split_words_.reset();
  for (UnitSlot& slot : slots_) slot = {std::move(slot.unit), {}, 0, start, false, {}, start};
  memory_.reset(*program_, request, id_);

  const NodeProgram& own = *memory_.program;
  counters_.reset(own, start);
  tasks_.assign(own.tasks.size(), {});
  for (std::int32_t index = 0; index < std::ssize(tasks_); ++index) {
    const Task& task = own.tasks[index];
    std::int32_t& missing = tasks_[index].missing;
    missing = task.follows_previous ? 1 : 0;
    for (int i = 0; i < task.waits.count; ++i) missing += own.targets[task.waits.first + i] > 0 ? 1 : 0;
    if (missing == 0) enqueue(index, start);
  }
  if (!events_.empty()) port_.wake_at(start);
}

void Node::advance(Time horizon) {
  while (!events_.empty() && events_.top().time < horizon) {
    const Event event = events_.top();
    const Time now = event.time;
    events_.pop();
    switch (event.kind) {
      case Event::task_ends:
        finish(event.id, now);
        break;
      case Event::counter_fills:
        for (const std::int32_t task : counters_.waiters(event.id))
          release(task, event.id, counters_[event.id].depth, now);
        break;
      case Event::unit_frees:
        start_next(event.id, now);
        break;
    }
  }
  if (!events_.empty()) port_.wake_at(events_.top().time);
}

void Node::release(std::int32_t task, CounterId awaited, const ChainDepth& depth, Time now) {
  TaskState& state = tasks_[task];
  state.depth.extend_to(depth);
  state.last_awaited = awaited;
  if (--state.missing == 0) enqueue(task, now);
}

void Node::enqueue(std::int32_t task, Time now) {
  tasks_[task].ready = tasks_[task].start = now;
  const std::optional<std::size_t> unit = unit_for(memory_.program->tasks[task].operation);
  if (!unit) return events_.push({now, Event::task_ends, task});
  UnitSlot& slot = slots_[*unit];
  slot.queue.push_back(task);
  // start_next() adds the unit's stalls up to the task's start. Those before now are not the task's.
  tasks_[task].memory_wait = slot.free - std::clamp(now, slot.computed, slot.free) - slot.memory_stalls;
  if (!std::exchange(slot.expected, true))
    events_.push({std::max(now, slot.free), Event::unit_frees, static_cast<std::int32_t>(*unit)});
}

void Node::start_next(std::int32_t unit, Time now) {
  UnitSlot& slot = slots_[unit];
  const std::int32_t index = slot.queue[slot.next++];
  const Task& task = memory_.program->tasks[index];
  const UnitCycles cycles = slot.unit->execute(task.operation, memory_);
  const Workload work = unit_kinds()[unit]->workload(task.operation, memory_);

  const Time begin = now + task_setup_;
  const Cycles memory_cycles = ceil_div(work.memory_bits, std::int64_t{8} * machine_.memory_bytes_per_cycle);
  memory_port_free_ = std::max(memory_port_free_, begin);
  if (memory_cycles + cycles.latency > (kLongestRun - memory_port_free_) / clock_.period()) {
    throw InfeasibleError(
        "a node needs more than an hour of simulated time: raise machine.clock_ghz, or the size of its units");
  }
  memory_port_free_ += clock_.time_of(memory_cycles);
  tasks_[index].memory_wait += slot.memory_stalls;
  slot.computed = begin + clock_.time_of(cycles.busy);
  slot.free = std::max(slot.computed, memory_port_free_);
  slot.memory_stalls += slot.free - slot.computed;
  const Time end = slot.free + clock_.time_of(cycles.latency - cycles.busy);

  tasks_[index].start = now;
  events_.push({end, Event::task_ends, index});
  slot.expected = slot.next < slot.queue.size();
  if (slot.expected) events_.push({slot.free, Event::unit_frees, unit});

  slot.use.busy += slot.free - now;
  stages_[task.stage].multiplies += work.multiplies;
  ++slot.use.tasks;
  if (observer_) {
    observer_->task_ran(id_, unit, program_->stages[task.stage].name, now - run_start_, end - run_start_);
  }
}

void Node::finish(std::int32_t task, Time now) {
  const std::vector<Task>& all = memory_.program->tasks;
  const ChainDepth depth = tasks_[task].depth;
  tasks_[task].finish = now;
  stages_[all[task].stage].include(tasks_[task].start - run_start_, now - run_start_);
  for (std::span<const Message> rest = memory_.program->messages_of(all[task]); !rest.empty();) {
    const auto other = std::ranges::find_if(rest, [&](const Message& message) { return message.from != rest[0].from; });
    send(task, {rest.begin(), other}, now);
    rest = {other, rest.end()};
  }
  if (all[task].signals != kNoCounter) count(all[task].signals, 1, now, depth, {id_, task});
  if (task + 1 < std::ssize(all) && all[task + 1].follows_previous)
    release(task + 1, TaskState::kPreviousTask, depth, now);
  port_.task_finished();
}

/// The messages are neighbours in the program, and from one buffer.
void Node::send(std::int32_t task, std::span<const Message> messages, Time now) {
  const BufferId from = messages[0].from;
  const int bits = program_->buffers[from].bits;
  const std::uint32_t index = send_buffers_.acquire();
  SendBuffer& send_buffer = send_buffers_[index];
  send_buffer.messages = messages;
  send_buffer.first_message = static_cast<std::uint32_t>(messages.data() - memory_.program->messages.data());
  send_buffer.first_tag = send_buffers_.first_tag_of(id_) + send_buffer.first_message;
  send_buffer.source = id_;
  send_buffer.task = task;
  send_buffer.depth = tasks_[task].depth;
  send_buffer.packing = WordPacking(machine_.link, bits);
  send_buffer.words_in_use =
      program_->buffers[from].holds_records ? std::optional(memory_.words_in_use[from]) : std::nullopt;
  send_buffer.arrivals_left = 0;
  if (memory_.has_data) {
    std::size_t words = 0;
    for (const Message& message : messages) words += message.part.points();
    send_buffer.payload.reset(words, bits);
  }

  std::uint32_t start = 0;
  for (const Message& message : messages) {
    const std::uint32_t words = send_buffer.words_of(message);
    const Route& route = message.route;
    stages_[message.stage].include(now - run_start_, now - run_start_);
    if (memory_.has_data) memory_.buffers[from].pack_at(message.part, send_buffer.payload, start);
    if (!route.is_multicast() && route.destination == id_) {
      if (memory_.has_data)
        memory_.buffers[message.to].unpack(message.part, send_buffer.payload, 0, words, message.mode, start);
      if (send_buffer.words_in_use) count_unsent(send_buffer, message, now, {id_, task});
      count(message.counter, words, now, send_buffer.depth, {id_, task});
      continue;
    }
    const auto tag = static_cast<std::uint32_t>(send_buffer.first_tag + (&message - messages.data()));
    const PacketFormat format(machine_.link, words, bits, send_buffer.packing);
    send_buffers_.address_of(tag) = {index, start};
    send_buffer.arrivals_left += std::int64_t{format.packets()} * (route.is_multicast() ? route.up + route.down : 1);
    port_.send(tag, route, format, now);
    start += static_cast<std::uint32_t>(message.part.points());
  }
  if (send_buffer.arrivals_left == 0) send_buffers_.release(index);
}

void Node::receive(std::uint32_t tag, std::uint32_t packet, int hops, Time time, Time credit_wait) {
  SendBuffer& send_buffer = send_buffers_.holder_of(tag);
  const PayloadAddress address = send_buffers_.address_of(tag);
  const std::uint32_t index = send_buffer.first_message + (tag - send_buffer.first_tag);
  const Message& message = send_buffer.message_of(tag);
  if (message.is_taken_by(memory_.box_of(message.to), program_->buffers[message.to].size))
    take(send_buffer, message, address.start, {send_buffer.source, send_buffer.task, index, packet, hops, credit_wait},
         time);
  if (--send_buffer.arrivals_left == 0) send_buffers_.release(address.send_buffer);
}

[[gnu::always_inline]] inline void Node::take(const SendBuffer& send_buffer, const Message& message,
                                              std::uint32_t start, const Contribution& source, Time time) {
  CountedWrite write{&message,
                     &send_buffer.payload,
                     send_buffer.packing.first_word(source.packet),
                     send_buffer.packing.words_in(source.packet, send_buffer.words_of(message)),
                     message.counter_after(source.hops),
                     start};
  if (fault_ && fault_->packet-- == 0) [[unlikely]] {
    if (fault_->kind == PacketFault::drop) return;
    if (memory_.has_data) write.payload = &corrupted(send_buffer.payload, write.start + write.first);
  }

  if (const std::uint32_t packets = send_buffer.packing.packets_per_word(); packets > 1) [[unlikely]]
    write.words = split_words_.completes(source.node, source.message, write.first, packets) ? 1 : 0;

  if (send_buffer.words_in_use && source.packet == 0) [[unlikely]]
    count_unsent(send_buffer, message, time, source);

  ChainDepth depth = send_buffer.depth;
  StageRecord& stage = stages_[message.stage];
  if (time - run_start_ > stage.end) stage.end = time - run_start_;
  if (stage.stage.phase == Phase::grid) depth = {depth.rounds + 1, depth.hops + source.hops};
  if (receiver_) [[unlikely]] {
    counters_.add(write.counter, 0, time, depth, source);  // Only when and whence: the receiver does the counting.
    if (receiver_->take(write, memory_, counters_.missing_from(write.counter))) announce_full(write.counter, source);
    return;
  }
  if (memory_.has_data)
    memory_.buffers[message.to].unpack(message.part, *write.payload, write.first, write.words, message.mode,
                                       write.start);
  count(write.counter, write.words, time, depth, source);
}

void Node::count_unsent(const SendBuffer& sent, const Message& message, Time time, const Contribution& source) {
  const auto room = static_cast<std::uint32_t>(message.part.points());
  memory_.words_in_use[message.to] += std::min(*sent.words_in_use, room);
  count(message.counter_after(source.hops), room - sent.words_of(message), time, sent.depth, source);
}

const WordArray& Node::corrupted(const WordArray& payload, std::size_t index) {
  corrupted_ = payload;
  corrupted_.write(index, corrupted_[index] ^ (Word{1} << (corrupted_.bits() / 2)));
  return corrupted_;
}

// Inline, since every packet passes here.
inline void Node::count(CounterId counter, std::uint32_t words, Time time, const ChainDepth& depth,
                        const Contribution& source) {
  if (counters_.add(counter, words, time, depth, source)) announce_full(counter, source);
}

void Node::announce_full(CounterId counter, const Contribution& source) {
  events_.push({counters_[counter].time, Event::counter_fills, counter});
  if (source.hops > 0) port_.wake_at(counters_[counter].time);  // Otherwise advance() is running, and sees it.
}

}  // namespace farsim
