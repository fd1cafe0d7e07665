#include "node/node.hpp"

#include <algorithm>
#include <utility>

#include "core/errors.hpp"
#include "node/node_cycles.hpp"

namespace farsim {
namespace {

/// A message takes its turns this long after its start, as a sum that waits for them sees it.
constexpr Cycles kReadLead = 12;
/// The packets in the stages between the receiver's pacer and the banks.
constexpr int kPacedAhead = 15;

}  // namespace

Node::Node(NodeId id, NodeCommons& commons, Sender sender)
    : messages_(commons.messages),
      clock_(commons.clock),
      packet_interval_(from_ns(commons.machine.packet_ns)),
      state_(id, commons),
      costs_(unit_kinds().size()),
      task_setup_(from_ns(commons.machine.task_ns)),
      sender_(std::move(sender)) {}

void Node::replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit) {
  stand_ins_.resize(unit_kinds().size());
  stand_ins_.at(std::ranges::find(unit_kinds(), &kind) - unit_kinds().begin()) = std::move(unit);
}

void Node::begin_run(const RunRequest& request) {
  const Time start = sender_free_ = receiver_free_ = state_.run_start;
  fault_ = request.fault && request.fault->node == state_.id ? request.fault : std::nullopt;
  events_ = {};
  next_event_ = Time::max();
  copies_.clear();
  split_words_.reset();
  read_port_.reset(start);
  write_port_.reset(start);
  copies_port_.reset(start);
  slots_.assign(unit_kinds().size(), {});

  const NodeProgram& own = *state_.memory.program;
  for (std::int32_t index = 0; index < std::ssize(own.tasks()); ++index) {
    const Task& task = own.tasks()[index];
    std::int32_t& missing = state_.tasks[index].missing;
    missing = task.follows_previous ? 1 : 0;
    for (int i = 0; i < task.waits.count; ++i) missing += own.targets[task.waits.first + i] > 0 ? 1 : 0;
    if (missing == 0) enqueue(index, start + clock_.time_of(kSequencerCycles));
  }
}

void Node::prefetch() const {
  prefetch_members(this, &sender_);
  if (!events_.empty()) farsim::prefetch(&events_.top());
}

void Node::expect(std::span<const Arrival> arrivals) const {
  for (const Arrival& arrival : arrivals) messages_.prefetch(arrival.tag);
}

void Node::receive(std::span<const Arrival> arrivals) {
  // Asked for together, the loads overlap.
  CounterId previous = kNoCounter;
  for (const Arrival& arrival : arrivals) {
    messages_.require_known(arrival.tag);
    const CounterId counter = messages_.shape_of(arrival.tag).counter_after(arrival.hops);
    if (std::exchange(previous, counter) == counter) continue;
    state_.counters.require_known(counter);
    state_.prefetch_counter(counter);
  }
  if (state_.memory.has_data) prefetch_words(arrivals);
  for (const Arrival& arrival : arrivals) {
    if (next_event_ < arrival.time) work_until(arrival.time);
    take(arrival);
  }
  // Afterwards, since an atomic count waits for all writes before it.
  for (auto run = arrivals.begin(); state_.memory.has_data && run != arrivals.end();) {
    Payload* const payload = messages_.cargo_of(run->tag).payload;
    const auto end = std::find_if(
        run, arrivals.end(), [&](const Arrival& other) { return messages_.cargo_of(other.tag).payload != payload; });
    payload->note_arrivals(end - run);
    run = end;
  }
}

/// In two rounds, since the first says where the second's lie.
void Node::prefetch_words(std::span<const Arrival> arrivals) const {
  for (const Arrival& arrival : arrivals) farsim::prefetch(messages_.cargo_of(arrival.tag).payload);
  for (const Arrival& arrival : arrivals) {
    const Cargo& cargo = messages_.cargo_under_way(arrival.tag);
    farsim::prefetch(&state_.memory.buffers[cargo.message.to], sizeof(Subgrid));
    farsim::prefetch(cargo.payload->words.address_of(
        cargo.start + messages_.shape_of(arrival.tag).format.first_word(arrival.packet)));
  }
}

Time Node::advance(Time horizon) {
  if (next_event_ < horizon) work_until(horizon);
  return next_event_;
}

void Node::work_until(Time time) {
  farsim::prefetch(slots_.data(), 4 * kCacheLine);
  farsim::prefetch(state_.units.data(), 2 * kCacheLine);
  farsim::prefetch(state_.memory.program, 2 * kCacheLine);
  do {
    const Event event = events_.top();
    events_.pop();
    handle(event);
    next_event_ = events_.empty() ? Time::max() : events_.top().time;
  } while (next_event_ < time);
}

void Node::handle(const Event& event) {
  const Time now = event.time;
  switch (event.kind) {
    case Event::unit_may_end:
      return try_to_end(event.id, now);
    case Event::task_ends:
      return finish(event.id, now);
    case Event::copy_arrives:
      return take_copy(copies_[event.id], now);
    case Event::previous_ended:
      return release(event.id, TaskState::kPreviousTask, state_.tasks[event.id - 1].depth, now);
    case Event::counter_filled:
      prefetch_all(state_.memory.program->boxes);
      for (const std::int32_t task : state_.waiters->of(event.id))
        release(task, event.id, state_.counters[event.id].depth, now);
      return;
    case Event::unit_starts:
      return start_next(event.id, now);
  }
}

void Node::release(std::int32_t task, CounterId awaited, const ChainDepth& depth, Time now) {
  TaskState& state = state_.tasks[task];
  state.depth.extend_to(depth);
  state.last_awaited = awaited;
  if (--state.missing == 0) enqueue(task, now);
}

void Node::enqueue(std::int32_t task, Time now) {
  state_.tasks[task].ready = state_.tasks[task].start = now;
  const std::optional<std::size_t> kind = unit_for(state_.memory.program->tasks()[task].operation);
  if (!kind) return schedule({now, Event::task_ends, task});
  const std::int32_t unit = state_.commons.runs_on[*kind];
  UnitSlot& slot = slots_[unit];
  (slot.next == kIdle ? slot.next : state_.tasks[slot.last].next_in_queue) = task;
  slot.last = task;
  state_.tasks[task].queued_for_memory = slot.memory_waits;  // start_next() takes the difference.
  if (!std::exchange(slot.is_taken, true)) schedule({now, Event::unit_starts, unit});
}

void Node::start_next(std::int32_t unit, Time now) {
  UnitSlot& slot = slots_[unit];
  const std::int32_t task = slot.task = slot.next;
  farsim::prefetch(&costs_[unit], sizeof(TaskCost) + kCacheLine);
  slot.next = state_.tasks[task].next_in_queue;
  const Task& begun = state_.memory.program->tasks()[task];
  if (begun.signals != kNoCounter) state_.prefetch_counter(begun.signals);
  const Operation& operation = begun.operation;
  const std::size_t kind = unit_for(operation).value();
  if (state_.memory.has_data) {
    const bool is_replaced = !stand_ins_.empty() && stand_ins_[kind];
    (is_replaced ? stand_ins_ : state_.commons.models)[kind]->execute(operation, state_.memory);
  }
  const TaskCost cost = state_.commons.feeders[kind]->cost(operation, state_.memory);
  if (cost.cycles.latency > (kLongestRun - (now - state_.run_start) - task_setup_) / clock_.period()) {
    throw InfeasibleError(
        "a node needs more than an hour of simulated time: raise machine.clock_ghz, or the size of its units");
  }

  // At the read port, a unit goes before those that stand before it in the list.
  const Time reading = clock_.time_of(cost.reads);
  const Time spare = read_port_.spare_time(now);
  slot.served_at = spare;
  for (std::int32_t other = 0; other < std::ssize(slots_); ++other) {
    if (other > unit) slot.served_at = std::max(slot.served_at, slots_[other].served_at);
    if (other < unit && slots_[other].served_at > spare) slots_[other].served_at += reading;
  }
  slot.served_at = reading > Time{} ? slot.served_at + reading : Time{};

  TaskState& state = state_.tasks[task];
  state.start = now;
  state.queued_for_memory = std::min(now - state.ready, slot.memory_waits - state.queued_for_memory);
  state.memory_wait = clock_.time_of(cost.stalls);
  const Time busy = task_setup_ + clock_.time_of(cost.cycles.busy);
  if (spreads(task)) spread_at_ = copies_port_.spare_time(now) + busy;
  schedule({now + busy, Event::unit_may_end, unit});
  costs_[unit] = cost;
}

void Node::try_to_end(std::int32_t unit, Time now) {
  UnitSlot& slot = slots_[unit];
  const TaskCost& cost = costs_[unit];
  const std::int32_t task = slot.task;
  const MemoryPort& port = spreads(task) ? copies_port_ : read_port_;
  if (const Time missing = (spreads(task) ? spread_at_ : slot.served_at) - port.spare_time(now); missing > Time{}) {
    const Time end = port.start_for(now) + missing;
    state_.tasks[task].memory_wait += end - now;
    return schedule({end, Event::unit_may_end, unit});
  }

  // Its writes went before the receiver's, and so lengthen any backlog of those.
  const Time writing = clock_.time_of(cost.writes);
  write_port_.book(now - writing, writing);
  // Its sums went before the sender's reads too.
  if (const Time summing = clock_.time_of(cost.sums); summing > Time{}) {
    read_port_.book(now - summing, summing);
    if (sender_free_ > now) sender_free_ += summing;
  }
  const Time finish = now + clock_.time_of(cost.cycles.latency - cost.cycles.busy);
  state_.note_work(task, unit, cost, now, finish);
  slot.memory_waits += state_.tasks[task].memory_wait;
  schedule({finish, Event::task_ends, task});
  slot.is_taken = slot.next != kIdle;
  if (slot.is_taken) start_next(unit, now);
}

void Node::finish(std::int32_t task, Time now) {
  const NodeProgram& own = *state_.memory.program;
  const Task& done = own.tasks()[task];
  const Time next = now + clock_.time_of(kSequencerCycles);
  state_.note_finish(task, now);
  // The sender's job is a second one, unless the task has no other.
  const Time sent = std::holds_alternative<ForwardOp>(done.operation) ? now : next;
  state_.for_each_run_of(done, [&](std::span<const Message> run, std::uint32_t tag) { send(task, run, tag, sent); });
  if (done.signals != kNoCounter) count(done.signals, 1, now, state_.tasks[task].depth, Contribution::signal_of(task));
  if (task + 1 < std::ssize(own.tasks()) && own.tasks()[task + 1].follows_previous)
    schedule({next, Event::previous_ended, task + 1});
}

void Node::send(std::int32_t task, std::span<const Message> messages, std::uint32_t next_tag, Time now) {
  NodeMemory& memory = state_.memory;
  Payload* const payload = state_.open_messages(task, messages, next_tag);
  const bool reads_copies = spreads(task);
  for (const Message& message : messages) {
    const std::uint32_t tag = next_tag++;
    const MessageShape& shape = messages_.shape_of(tag);
    const PacketFormat& format = shape.format;
    const Time start = std::max(now, sender_free_);
    const Time reading = format.packets() * shape.read_time;
    const Time first_packet = start + shape.read_time - clock_.period();
    read_port_.book(now + clock_.time_of(kReadLead), reading);
    if (reads_copies) copies_port_.book(start + clock_.time_of(kReadLead), reading);
    messages_.sender_wait_of(tag) = start - now;
    sender_free_ = start + reading;
    if (payload != nullptr) memory.pack(message, payload->words, messages_.cargo_of(tag).start);

    if (state_.is_copy(message)) {
      const Time latency = clock_.time_of(kSendCycles + state_.commons.memory.sum_cycles + kReceiveCycles);
      if (payload != nullptr)
        memory.unpack(message, state_.id, payload->words, 0, format.words(), messages_.cargo_of(tag).start);
      schedule({first_packet + latency, Event::copy_arrives, static_cast<std::int32_t>(copies_.size())});
      copies_.push_back({tag, sender_free_ - clock_.period() + latency});
      continue;
    }
    const int ways = message.route.up > 0 && message.route.down > 0 ? 2 : 1;
    sender_free_ = std::max(sender_free_, start + format.packets() * packet_interval_ * ways);
    sender_({state_.id, message.route, tag, format.packets(), format.packet_bytes(), format.last_packet_bytes(),
             shape.read_time},
            first_packet);
  }
  if (payload != nullptr) payload->note_arrivals(1);
}

/// Books the ports for words that would be in memory at `arrival` if they took one cycle. Returns when they are.
inline Time Node::write(const MessageShape& shape, Time arrival, Time length) {
  const Time start = write_port_.start_for(arrival - clock_.period());
  const Time end = shape.takes_read_port ? read_port_.book(start, length) : start + length;
  return write_port_.book(start, end - start);
}

void Node::take_copy(const Copy& copy, Time now) {
  const MessageShape& shape = messages_.shape_of(copy.tag);
  const Time end = std::max(copy.last_packet, write(shape, now, shape.format.packets() * shape.write_time));
  state_.commons.stages[shape.stage].include(now - state_.run_start, end - state_.run_start);
  count(shape.counter, shape.format.words(), end, messages_.header_of(copy.tag).depth,
        {copy.tag, 0, 0, {}, end - now + messages_.sender_wait_of(copy.tag)});
}

[[gnu::always_inline]] inline void Node::take(const Arrival& arrival) {
  const MessageShape& shape = messages_.shape_of(arrival.tag);
  const bool is_taken = state_.takes(shape);
  const bool has_fault = fault_ && is_taken && fault_->packet-- == 0;
  if (!is_taken || (has_fault && fault_->kind == PacketFault::drop)) return;
  // A backlog that waited for the memory still passes at the receiver's pace.
  const Time taken = std::max(arrival.time, receiver_free_);
  const Time time = write(shape, taken, shape.write_time);
  receiver_free_ = std::max(taken, time - shape.write_time - kPacedAhead * packet_interval_) + packet_interval_;

  const Contribution source{arrival.tag, arrival.packet, arrival.hops, arrival.credit_wait, time - arrival.time};
  const ChainDepth depth = state_.note_arrival(arrival.tag, shape, arrival.hops, time);
  const CounterId counter = shape.counter_after(arrival.hops);
  const std::uint32_t first = shape.format.first_word(arrival.packet);
  std::uint32_t words = shape.format.words_in(arrival.packet);
  if (const std::uint32_t packets = shape.format.packing().packets_per_word(); packets > 1) [[unlikely]]
    words = split_words_.completes(arrival.tag, first, packets) ? 1 : 0;
  if (state_.memory.has_data)
    return take_words(arrival, {.first = first, .words = words, .counter = counter}, has_fault, time, depth, source);
  count(counter, words, time, depth, source);
}

inline void Node::take_words(const Arrival& arrival, CountedWrite words, bool is_corrupt, Time time,
                             const ChainDepth& depth, const Contribution& source) {
  NodeMemory& memory = state_.memory;
  const Cargo& cargo = messages_.cargo_of(arrival.tag);
  const Message& message = *(words.message = &cargo.message);
  words.start = cargo.start;
  words.payload = &cargo.payload->words;
  if (is_corrupt) [[unlikely]]
    words.payload =
        &corrupted(*words.payload, words.start + words.first * (memory.payload_words(message) / message.words()));
  if (receiver_ && memory.whole->buffers[message.to].holds == Buffer::Holds::grid) [[unlikely]] {
    state_.counters.add(words.counter, 0, time, depth, source);  // Only when and whence: the receiver counts.
    if (receiver_->take(words, memory, state_.counters.missing_from(words.counter))) announce_full(words.counter);
  } else {
    memory.unpack(message, cargo.source, *words.payload, words.first, words.words, words.start);
    count(words.counter, words.words, time, depth, source);
  }
}

const WordArray& Node::corrupted(const WordArray& payload, std::size_t index) {
  corrupted_ = payload;
  corrupted_.write(index, corrupted_[index] ^ (Word{1} << (corrupted_.bits() / 2)));
  return corrupted_;
}

// Inline, since every packet passes here.
inline void Node::count(CounterId counter, std::uint32_t words, Time time, const ChainDepth& depth,
                        const Contribution& source) {
  if (state_.counters.add(counter, words, time, depth, source)) announce_full(counter);
}

void Node::announce_full(CounterId counter) {
  schedule({state_.counters[counter].time + clock_.time_of(kSequencerCycles), Event::counter_filled, counter});
}

}  // namespace farsim
