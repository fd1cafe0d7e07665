#pragma once

#include <array>
#include <memory>
#include <optional>
#include <queue>

#include "node/counters.hpp"
#include "node/receiver.hpp"
#include "node/send_buffer.hpp"
#include "node/split_words.hpp"
#include "program/device.hpp"
#include "units/units.hpp"

namespace farsim {

/// What a node asks of the machine around it.
class NodePort {
 public:
  virtual ~NodePort() = default;
  /// Calls Node::advance() by then, unless an earlier call is pending.
  virtual void wake_at(Time time) = 0;
  virtual void send(std::uint32_t tag, const Route& route, const PacketFormat& format, Time time) = 0;
  virtual void task_finished() = 0;
};

struct TaskState {
  static constexpr CounterId kNothing = -1;
  static constexpr CounterId kPreviousTask = -2;

  Time ready{};
  Time start{};
  Time finish = Time::max();
  Time memory_wait{};  ///< From `ready` to `start`, how long only the memory port kept its unit from being free.
  ChainDepth depth;
  std::int32_t missing = 0;
  CounterId last_awaited = kNothing;
};

/// A node's sequencer: it runs a NodeProgram on the node's memory and units.
///
/// - A task is ready when its counters have met their targets. Ready tasks queue for their unit, first come first
///   served, and ties go by their order in the program.
/// - A task takes machine.task_ns plus its unit's cycles, or its turn at the shared memory port if that is longer.
/// - Its messages leave when it ends. Arrivals are written at once, and cost the network's endpoint time only.
/// - It wakes when a counter fills or a task ends, and never for a packet or a clock edge. It then works as far ahead
///   as no packet can surprise it.
class Node {
 public:
  Node(NodeId id, const MachineConfig& machine, SendBufferPool& send_buffers, NodePort& port);

  /// Puts RTL, or a recorder, in place of a unit, and returns the unit that was there.
  std::unique_ptr<Unit> replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit);
  /// Packets from the network then pass through it, and every run must have data. Null gives the model again.
  void replace_receiver(std::unique_ptr<Receiver> receiver) { receiver_ = std::move(receiver); }

  void load(const Program& program);
  /// It adds what it does to `stages`, which nodes may share.
  void begin_run(const RunRequest& request, Time start, std::span<StageRecord> stages);
  /// Does all that happens before `horizon`. It must have been told of every packet that arrives before then.
  void advance(Time horizon);
  /// Takes one packet, which may be told ahead of its arrival `time`.
  void receive(std::uint32_t tag, std::uint32_t packet, int hops, Time time, Time credit_wait = {});

  /// Starts to load what receive() will need from the sender's part of the host's memory. GCC drops a call of a
  /// function that only prefetches, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(std::uint32_t tag) const {
    const SendBuffer& send_buffer = send_buffers_.holder_of(tag);
    const Message& message = send_buffer.message_of(tag);
    __builtin_prefetch(&message.part);
    __builtin_prefetch(&message.stage);
    if (memory_.has_data) __builtin_prefetch(send_buffer.payload.address_of(send_buffers_.address_of(tag).start));
  }

  const NodeMemory& memory() const { return memory_; }
  const Counters& counters() const { return counters_; }
  const std::vector<TaskState>& tasks() const { return tasks_; }
  const UnitUse& use_of(std::size_t unit) const { return slots_[unit].use; }

 private:
  struct Event {
    Time time;
    enum Kind : std::int32_t { task_ends, counter_fills, unit_frees } kind;
    std::int32_t id;
    auto operator<=>(const Event&) const = default;  // NOLINT(modernize-use-nullptr): a fault of clang-tidy 14
  };

  struct UnitSlot {
    std::unique_ptr<Unit> unit;
    std::vector<std::int32_t> queue;  ///< Every task that has asked for it in this run.
    std::size_t next = 0;
    Time free{};
    bool expected = false;  ///< Whether a unit_frees event is pending.
    UnitUse use;
    Time computed{};       ///< When it would be free, but for the memory port.
    Time memory_stalls{};  ///< The sum of `free - computed` over its tasks.
  };

  void release(std::int32_t task, CounterId awaited, const ChainDepth& depth, Time now);
  void enqueue(std::int32_t task, Time now);
  void start_next(std::int32_t unit, Time now);
  void finish(std::int32_t task, Time now);
  void send(std::int32_t task, std::span<const Message> messages, Time now);
  void take(const SendBuffer& send_buffer, const Message& message, std::uint32_t start, const Contribution& source,
            Time time);
  void count_unsent(const SendBuffer& sent, const Message& message, Time time, const Contribution& source);
  void count(CounterId counter, std::uint32_t words, Time time, const ChainDepth& depth, const Contribution& source);
  void announce_full(CounterId counter, const Contribution& source);
  const WordArray& corrupted(const WordArray& payload, std::size_t index);

  NodeId id_;
  const MachineConfig& machine_;
  Clock clock_;
  Time task_setup_;
  SendBufferPool& send_buffers_;
  NodePort& port_;
  const Program* program_ = nullptr;

  NodeMemory memory_;
  Counters counters_;
  std::unique_ptr<Receiver> receiver_;
  std::vector<TaskState> tasks_;
  std::vector<UnitSlot> slots_;  ///< As unit_kinds().
  std::span<StageRecord> stages_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  Time memory_port_free_{};
  Time run_start_{};
  RunObserver* observer_ = nullptr;
  std::optional<PacketFault> fault_;  ///< Its `packet` counts down.
  WordArray corrupted_;
  SplitWords split_words_;
};

}  // namespace farsim
