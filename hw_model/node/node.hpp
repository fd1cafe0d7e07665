#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <queue>

#include "memory/memory_port.hpp"
#include "network/network.hpp"
#include "node/node_state.hpp"
#include "node/receiver.hpp"
#include "node/split_words.hpp"

namespace farsim {

/// Hands a transfer to the network at some time.
using Sender = std::function<void(const Transfer&, Time)>;

/// The model of rtl/node/torus_node.sv, but for its router: it runs a NodeProgram on the node's memory and units.
///
/// - A task is ready some cycles after its counters have met their targets. Ready tasks queue for their unit,
///   first come first served, and ties go by their order in the program.
/// - A task takes machine.task_ns, and what its unit's Feeder says. It takes longer if packets or other units
///   leave it too little of the read port.
/// - Its messages queue for the sender when it ends. A packet takes its turns at the sender's read port, and at the
///   receiver's write port. A sum takes the receiver's read port too.
/// - Not modelled: full queues between the router and the memory, which in the RTL hold up the sender and the links.
/// - It works for events and packets, and never for a clock edge.
class alignas(kCacheLine) Node final : public PacketSink {
 public:
  Node(NodeId id, NodeCommons& commons, Sender sender);

  /// Puts RTL, or a recorder, in place of a unit's model.
  void replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit);

  /// Packets from the network then pass through it, and every run must have data. Null gives the model again.
  void replace_receiver(std::unique_ptr<Receiver> receiver) { receiver_ = std::move(receiver); }

  /// Follows NodeState::begin_run().
  void begin_run(const RunRequest& request);

  void receive(std::span<const Arrival> arrivals) override;
  Time advance(Time horizon) override;
  void prefetch() const override;
  void expect(std::span<const Arrival> arrivals) const override;

  NodeState& state() { return state_; }

 private:
  struct Event {
    Time time;
    enum Kind : std::int32_t {
      unit_may_end,
      task_ends,
      copy_arrives,
      previous_ended,
      counter_filled,
      unit_starts
    } kind;
    std::int32_t id;
    auto operator<=>(const Event&) const = default;  // NOLINT(modernize-use-nullptr): a fault of clang-tidy 14
  };

  static constexpr std::int32_t kIdle = -1;

  struct UnitSlot {
    std::int32_t task = 0;      ///< Its latest.
    std::int32_t next = kIdle;  ///< The first in its queue. TaskState::next_in_queue leads on.
    std::int32_t last = kIdle;  ///< In that queue.
    bool is_taken = false;
    Time served_at{};     ///< The read port's spare time by which its task has had its turns.
    Time memory_waits{};  ///< Of all tasks that it has done.
  };

  /// A message to the node itself, between the sender and the receiver.
  struct Copy {
    std::uint32_t tag;
    Time last_packet;  ///< When it comes.
  };

  bool spreads(std::int32_t task) const {
    return std::holds_alternative<SpreadOp>(state_.memory.program->tasks()[task].operation);
  }
  void schedule(const Event& event) {
    events_.push(event);
    next_event_ = std::min(next_event_, event.time);
  }
  void prefetch_words(std::span<const Arrival> arrivals) const;
  void work_until(Time time);
  void handle(const Event& event);
  void release(std::int32_t task, CounterId awaited, const ChainDepth& depth, Time now);
  void enqueue(std::int32_t task, Time now);
  void start_next(std::int32_t unit, Time now);
  void try_to_end(std::int32_t unit, Time now);
  void finish(std::int32_t task, Time now);
  void send(std::int32_t task, std::span<const Message> messages, std::uint32_t next_tag, Time now);
  Time write(const MessageShape& shape, Time arrival, Time length);
  void take_copy(const Copy& copy, Time now);
  void take(const Arrival& arrival);
  void take_words(const Arrival& arrival, CountedWrite words, bool is_corrupt, Time time, const ChainDepth& depth,
                  const Contribution& source);
  void count(CounterId counter, std::uint32_t words, Time time, const ChainDepth& depth, const Contribution& source);
  void announce_full(CounterId counter);
  const WordArray& corrupted(const WordArray& payload, std::size_t index);

  // What every packet needs comes first.
  MemoryPort read_port_;
  MemoryPort write_port_;
  Time receiver_free_{};
  Time next_event_ = Time::max();  ///< The first of `events_`.
  MessageTable& messages_;
  Clock clock_;
  Time packet_interval_;
  std::optional<PacketFault> fault_;  ///< Its `packet` counts down.
  std::unique_ptr<Receiver> receiver_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  std::vector<UnitSlot> slots_;  ///< As unit_kinds().
  NodeState state_;

  std::vector<TaskCost> costs_;  ///< As unit_kinds(): of each one's latest task.
  std::vector<Copy> copies_;
  MemoryPort copies_port_;  ///< The spreading engines stand still while the sender reads their copies.
  Time spread_at_{};        ///< That port's spare time by which their task is done.
  Time task_setup_;
  Time sender_free_{};
  Sender sender_;
  std::vector<std::unique_ptr<Unit>> stand_ins_;  ///< As unit_kinds(), or empty.
  WordArray corrupted_;
  SplitWords split_words_;
};

}  // namespace farsim
