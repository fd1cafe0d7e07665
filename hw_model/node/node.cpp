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

bool is_total(const Buffer& buffer) { return buffer.holds == Buffer::Holds::grid && product(buffer.size) == 1; }

}  // namespace

Node::Node(NodeId id, NodeCommons& commons, NodePort& port)
    : state_(id, commons),
      send_buffers_(commons.send_buffers),
      port_(port),
      clock_(commons.clock),
      task_setup_(from_ns(commons.machine.task_ns)),
      packet_interval_(from_ns(commons.machine.packet_ns)) {
  for (const UnitKind* kind : unit_kinds()) slots_.emplace_back().unit = kind->make_model(commons.machine);
}

std::unique_ptr<Unit> Node::replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit) {
  return std::exchange(slots_.at(std::ranges::find(unit_kinds(), &kind) - unit_kinds().begin()).unit, std::move(unit));
}

void Node::begin_run(const RunRequest& request) {
  const Time start = sender_free_ = receiver_free_ = state_.run_start;
  fault_ = request.fault && request.fault->node == state_.id ? request.fault : std::nullopt;
  events_ = {};
  inbox_.clear();
  copies_.clear();
  split_words_.reset();
  read_port_.reset(start);
  write_port_.reset(start);
  copies_port_.reset(start);
  for (UnitSlot& slot : slots_) slot = {std::move(slot.unit), {}, 0, false, {}, {}};

  const NodeProgram& own = *state_.memory.program;
  for (std::int32_t index = 0; index < std::ssize(own.tasks); ++index) {
    const Task& task = own.tasks[index];
    std::int32_t& missing = state_.tasks[index].missing;
    missing = task.follows_previous ? 1 : 0;
    for (int i = 0; i < task.waits.count; ++i) missing += own.targets[task.waits.first + i] > 0 ? 1 : 0;
    if (missing == 0) enqueue(index, start + clock_.time_of(kSequencerCycles));
  }
  if (!events_.empty()) port_.wake_at(start);
}

void Node::receive(std::span<const Arrival> arrivals) {
  if (inbox_.empty()) port_.wake_at(arrivals.front().time);
  inbox_.insert(inbox_.end(), arrivals.begin(), arrivals.end());
}

void Node::advance(Time horizon) {
  const auto due = std::ranges::lower_bound(inbox_, horizon, {}, &Arrival::time);
  // Asked for together, the loads from the senders' parts of the host's memory overlap.
  for (auto arrival = inbox_.begin(); arrival != due; ++arrival)
    send_buffers_.prefetch(arrival->tag, state_.memory.has_data);

  for (auto arrival = inbox_.begin();;) {
    const Time next_event = events_.empty() ? horizon : events_.top().time;
    if (arrival != due && arrival->time <= next_event) {
      take(*arrival++);
    } else if (next_event < horizon) {
      const Event event = events_.top();
      events_.pop();
      handle(event);
    } else {
      break;
    }
  }
  inbox_.erase(inbox_.begin(), due);
  if (!inbox_.empty()) port_.wake_at(inbox_.front().time);
  if (!events_.empty()) port_.wake_at(events_.top().time);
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
      for (const std::int32_t task : state_.counters.waiters(event.id))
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
  const std::optional<std::size_t> kind = unit_for(state_.memory.program->tasks[task].operation);
  if (!kind) return events_.push({now, Event::task_ends, task});
  const std::int32_t unit = state_.commons.runs_on[*kind];
  UnitSlot& slot = slots_[unit];
  slot.queue.push_back(task);
  state_.tasks[task].queued_for_memory = slot.memory_waits;  // start_next() takes the difference.
  if (!std::exchange(slot.is_taken, true)) events_.push({now, Event::unit_starts, unit});
}

void Node::start_next(std::int32_t unit, Time now) {
  UnitSlot& slot = slots_[unit];
  const std::int32_t task = slot.queue[slot.next++];
  const Operation& operation = state_.memory.program->tasks[task].operation;
  const std::size_t kind = unit_for(operation).value();
  slots_[kind].unit->execute(operation, state_.memory);
  slot.cost = state_.commons.feeders[kind]->cost(operation, state_.memory);
  if (slot.cost.cycles.latency > (kLongestRun - (now - state_.run_start) - task_setup_) / clock_.period()) {
    throw InfeasibleError(
        "a node needs more than an hour of simulated time: raise machine.clock_ghz, or the size of its units");
  }

  // At the read port, a unit goes before those that stand before it in the list.
  const Time reading = clock_.time_of(slot.cost.reads);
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
  state.memory_wait = clock_.time_of(slot.cost.stalls);
  const Time busy = task_setup_ + clock_.time_of(slot.cost.cycles.busy);
  if (spreads(task)) spread_at_ = copies_port_.spare_time(now) + busy;
  events_.push({now + busy, Event::unit_may_end, unit});
}

void Node::try_to_end(std::int32_t unit, Time now) {
  UnitSlot& slot = slots_[unit];
  const std::int32_t task = slot.queue[slot.next - 1];
  const MemoryPort& port = spreads(task) ? copies_port_ : read_port_;
  if (const Time missing = (spreads(task) ? spread_at_ : slot.served_at) - port.spare_time(now); missing > Time{}) {
    const Time end = port.start_for(now) + missing;
    state_.tasks[task].memory_wait += end - now;
    return events_.push({end, Event::unit_may_end, unit});
  }

  // Its writes went before the receiver's, and so lengthen any backlog of those.
  const Time writing = clock_.time_of(slot.cost.writes);
  write_port_.book(now - writing, writing);
  // Its sums went before the sender's reads too.
  if (const Time summing = clock_.time_of(slot.cost.sums); summing > Time{}) {
    read_port_.book(now - summing, summing);
    if (sender_free_ > now) sender_free_ += summing;
  }
  const Time finish = now + clock_.time_of(slot.cost.cycles.latency - slot.cost.cycles.busy);
  state_.note_work(task, unit, slot.cost, now, finish);
  slot.memory_waits += state_.tasks[task].memory_wait;
  events_.push({finish, Event::task_ends, task});
  slot.is_taken = slot.next < slot.queue.size();
  if (slot.is_taken) start_next(unit, now);
}

void Node::finish(std::int32_t task, Time now) {
  const NodeProgram& own = *state_.memory.program;
  const Task& done = own.tasks[task];
  const Time next = now + clock_.time_of(kSequencerCycles);
  state_.note_finish(task, now);
  // The sender's job is a second one, unless the task has no other.
  const Time sent = std::holds_alternative<ForwardOp>(done.operation) ? now : next;
  for_each_run_from_one_buffer(own.messages_of(done), [&](std::span<const Message> run) { send(task, run, sent); });
  if (done.signals != kNoCounter) count(done.signals, 1, now, state_.tasks[task].depth, {state_.id, task});
  if (task + 1 < std::ssize(own.tasks) && own.tasks[task + 1].follows_previous)
    events_.push({next, Event::previous_ended, task + 1});
  port_.task_finished();
}

void Node::send(std::int32_t task, std::span<const Message> messages, Time now) {
  NodeMemory& memory = state_.memory;
  const std::uint32_t index = state_.open_send_buffer(task, messages);
  SendBuffer& sent = send_buffers_[index];
  const int bits = memory.whole->buffers[messages[0].from].bits;
  for (std::uint32_t i = 0; i < messages.size(); ++i) {
    const Message& message = messages[i];
    MessageState& state = send_buffers_.state_of(sent.first_tag + i);
    const std::uint32_t words = message.words();
    const PacketFormat format(state_.commons.machine.link, words, bits, sent.packing);
    const Time start = std::max(now, sender_free_);
    const Time reading = format.packets() * state.read_time;
    const Time first_packet = start + state.read_time - clock_.period();
    read_port_.book(now + clock_.time_of(kReadLead), reading);
    if (spreads(task)) copies_port_.book(start + clock_.time_of(kReadLead), reading);
    state.sender_wait = start - now;
    sender_free_ = start + reading;
    if (memory.has_data) memory.pack(message, sent.payload, state.start);

    if (state_.is_copy(message)) {
      const Time latency = clock_.time_of(kSendCycles + state_.commons.memory.sum_cycles + kReceiveCycles);
      if (memory.has_data) memory.unpack(message, state_.id, sent.payload, 0, words, state.start);
      events_.push({first_packet + latency, Event::copy_arrives, static_cast<std::int32_t>(copies_.size())});
      copies_.push_back({task, sent.first_message + i, words, sender_free_ - clock_.period() + latency});
      continue;
    }
    const int ways = message.route.up > 0 && message.route.down > 0 ? 2 : 1;
    sender_free_ = std::max(sender_free_, start + format.packets() * packet_interval_ * ways);
    port_.send({state_.id, message.route, sent.first_tag + i, format.packets(), format.packet_bytes(),
                format.last_packet_bytes(), state.read_time},
               first_packet);
  }
  if (sent.arrivals_left == 0) send_buffers_.release(index);
}

/// Books the ports for words that would be in memory at `arrival` if they took one cycle. Returns when they are.
inline Time Node::write(const Message& message, Time arrival, Time length) {
  const Time start = write_port_.start_for(arrival - clock_.period());
  // A sum waits for the sender's reads, unless it is a grid's total.
  const bool waits = message.mode == WriteMode::accumulate && !is_total(state_.memory.whole->buffers[message.to]);
  const Time end = waits ? read_port_.book(start, length) : start + length;
  return write_port_.book(start, end - start);
}

void Node::take_copy(const Copy& copy, Time now) {
  const Message& message = state_.memory.program->messages[copy.message];
  const MessageState& state = send_buffers_.state_of(send_buffers_.first_tag_of(state_.id) + copy.message);
  const WordPacking packing(state_.commons.machine.link, state_.memory.whole->buffers[message.from].bits);
  const Time end = std::max(copy.last_packet, write(message, now, packing.packets_for(copy.words) * state.write_time));
  state_.stages[message.stage].include(now - state_.run_start, end - state_.run_start);
  count(message.counter, copy.words, end, state_.tasks[copy.task].depth,
        {state_.id, copy.task, copy.message, 0, 0, {}, end - now + state.sender_wait});
}

void Node::take(const Arrival& arrival) {
  NodeMemory& memory = state_.memory;
  SendBuffer& sent = send_buffers_.holder_of(arrival.tag);
  const MessageState& state = send_buffers_.state_of(arrival.tag);
  const Message& message = sent.message_of(arrival.tag);
  const bool is_taken = message.is_taken_by(memory.box_of(message.to), memory.whole->buffers[message.to].size);
  const bool has_fault = is_taken && fault_ && fault_->packet-- == 0;
  if (is_taken && !(has_fault && fault_->kind == PacketFault::drop)) {
    // A backlog that waited for the memory still passes at the receiver's pace.
    const Time taken = std::max(arrival.time, receiver_free_);
    const Time time = write(message, taken, state.write_time);
    receiver_free_ = std::max(taken, time - state.write_time - kPacedAhead * packet_interval_) + packet_interval_;
    const Contribution source{sent.source,        sent.task,    sent.first_message + (arrival.tag - sent.first_tag),
                              arrival.packet,     arrival.hops, arrival.credit_wait,
                              time - arrival.time};
    CountedWrite words{&message,
                       &sent.payload,
                       sent.packing.first_word(arrival.packet),
                       sent.packing.words_in(arrival.packet, message.words()),
                       message.counter_after(arrival.hops),
                       state.start};
    if (has_fault && memory.has_data) [[unlikely]]
      words.payload =
          &corrupted(sent.payload, words.start + words.first * (memory.payload_words(message) / message.words()));
    if (const std::uint32_t packets = sent.packing.packets_per_word(); packets > 1) [[unlikely]]
      words.words = split_words_.completes(source.node, source.message, words.first, packets) ? 1 : 0;

    const ChainDepth depth = state_.note_arrival(sent, message, arrival.hops, time);
    if (receiver_ && memory.whole->buffers[message.to].holds == Buffer::Holds::grid) [[unlikely]] {
      state_.counters.add(words.counter, 0, time, depth, source);  // Only when and whence: the receiver counts.
      if (receiver_->take(words, memory, state_.counters.missing_from(words.counter))) announce_full(words.counter);
    } else {
      if (memory.has_data) memory.unpack(message, sent.source, *words.payload, words.first, words.words, words.start);
      count(words.counter, words.words, time, depth, source);
    }
  }
  if (--sent.arrivals_left == 0) send_buffers_.release(state.send_buffer);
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
  events_.push({state_.counters[counter].time + clock_.time_of(kSequencerCycles), Event::counter_filled, counter});
}

}  // namespace farsim
