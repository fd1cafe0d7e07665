#pragma once

#include <memory>
#include <optional>
#include <queue>

#include "memory/memory_port.hpp"
#include "network/network.hpp"
#include "node/node_state.hpp"
#include "node/receiver.hpp"
#include "node/split_words.hpp"

namespace farsim {

/// What a node asks of the machine around it.
class NodePort {
 public:
  virtual ~NodePort() = default;
  /// Calls Node::advance() by then, unless an earlier call is pending.
  virtual void wake_at(Time time) = 0;
  virtual void send(const Transfer& transfer, Time time) = 0;
  virtual void task_finished() = 0;
};

/// The model of rtl/node/torus_node.sv, but for its router: it runs a NodeProgram on the node's memory and units.
///
/// - A task is ready some cycles after its counters have met their targets. Ready tasks queue for their unit,
///   first come first served, and ties go by their order in the program.
/// - A task takes machine.task_ns, and what its unit's Feeder says. It takes longer if packets or other units
///   leave it too little of the read port.
/// - Its messages queue for the sender when it ends. A packet takes its turns at the sender's read port, and at the
///   receiver's write port. A sum takes the receiver's read port too.
/// - Not modelled: full queues between the router and the memory, which in the RTL hold up the sender and the links.
/// - It wakes for events and packets, and never for a clock edge. It then works as far ahead as no packet can
///   surprise it.
class Node {
 public:
  Node(NodeId id, NodeCommons& commons, NodePort& port);

  /// Puts RTL, or a recorder, in place of a unit, and returns the unit that was there.
  std::unique_ptr<Unit> replace_unit(const UnitKind& kind, std::unique_ptr<Unit> unit);
  /// Packets from the network then pass through it, and every run must have data. Null gives the model again.
  void replace_receiver(std::unique_ptr<Receiver> receiver) { receiver_ = std::move(receiver); }

  /// Follows NodeState::begin_run().
  void begin_run(const RunRequest& request);
  /// Does all that happens before `horizon`. It must have been told of every packet that arrives before then.
  void advance(Time horizon);
  /// Takes packets in the order of their times, which may lie ahead.
  void receive(std::span<const Arrival> arrivals);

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

  struct UnitSlot {
    std::unique_ptr<Unit> unit;
    std::vector<std::int32_t> queue;  ///< Every task that has asked for it in this run.
    std::size_t next = 0;
    bool is_taken = false;
    TaskCost cost;        ///< Of its latest task.
    Time served_at{};     ///< The read port's spare time by which that task has had its turns.
    Time memory_waits{};  ///< Of all tasks that it has done.
  };

  /// A message to the node itself, between the sender and the receiver.
  struct Copy {
    std::int32_t task;
    std::uint32_t message;
    std::uint32_t words;
    Time last_packet;  ///< When it comes.
  };

  bool spreads(std::int32_t task) const {
    return std::holds_alternative<SpreadOp>(state_.memory.program->tasks[task].operation);
  }
  void handle(const Event& event);
  void release(std::int32_t task, CounterId awaited, const ChainDepth& depth, Time now);
  void enqueue(std::int32_t task, Time now);
  void start_next(std::int32_t unit, Time now);
  void try_to_end(std::int32_t unit, Time now);
  void finish(std::int32_t task, Time now);
  void send(std::int32_t task, std::span<const Message> messages, Time now);
  Time write(const Message& message, Time arrival, Time length);
  void take_copy(const Copy& copy, Time now);
  void take(const Arrival& arrival);
  void count(CounterId counter, std::uint32_t words, Time time, const ChainDepth& depth, const Contribution& source);
  void announce_full(CounterId counter);
  const WordArray& corrupted(const WordArray& payload, std::size_t index);

  NodeState state_;
  SendBufferPool& send_buffers_;
  NodePort& port_;
  Clock clock_;
  Time task_setup_;
  Time packet_interval_;

  std::unique_ptr<Receiver> receiver_;
  std::vector<UnitSlot> slots_;  ///< As unit_kinds().
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  std::vector<Arrival> inbox_;
  std::vector<Copy> copies_;
  MemoryPort read_port_;
  MemoryPort write_port_;
  MemoryPort copies_port_;  ///< The spreading engines stand still while the sender reads their copies.
  Time spread_at_{};        ///< That port's spare time by which their task is done.
  Time sender_free_{};
  Time receiver_free_{};
  std::optional<PacketFault> fault_;  ///< Its `packet` counts down.
  WordArray corrupted_;
  SplitWords split_words_;
};

}  // namespace farsim
