#pragma once

#include <map>
#include <utility>

#include "node/counters.hpp"
#include "node/message_table.hpp"
#include "program/device.hpp"
#include "units/units.hpp"

namespace farsim {

/// What the nodes of one slab have in common. Only one thread works on them at a time.
struct alignas(kCacheLine) NodeCommons {
  NodeCommons(const MachineConfig& machine, MessageTable& messages);

  void load(const Program& program);
  void begin_run(const Program& program);

  const MachineConfig& machine;
  MessageTable& messages;  ///< Of all slabs.
  Clock clock;
  MemoryShape memory;

  // As unit_kinds().
  std::vector<std::unique_ptr<Unit>> models;
  std::vector<std::unique_ptr<Feeder>> feeders;
  std::vector<std::int32_t> runs_on;  ///< The unit whose hardware takes its tasks.

  std::map<const NodeCode*, Waiters> waiters;
  std::vector<Message> placed;  ///< Room for NodeState::for_each_run_of().

  // What these nodes have done in the run.
  std::vector<StageRecord> stages;
  std::vector<UnitUse> uses;  ///< As unit_kinds(), and without the busy times.
  EndpointCounts endpoints;
  std::int64_t tasks_finished = 0;
};

struct alignas(kCacheLine) TaskState {
  static constexpr CounterId kNothing = -1;
  static constexpr CounterId kPreviousTask = -2;

  Time ready{};
  Time start{};
  Time finish = Time::max();
  Time memory_wait{};        ///< From `start` to `finish`, how long it waited for banks and ports.
  Time queued_for_memory{};  ///< From `ready` to `start`, how long the tasks ahead of it did.
  ChainDepth depth;
  std::int32_t missing = 0;
  CounterId last_awaited = kNothing;
  std::int32_t next_in_queue = -1;  ///< For its unit.
};

/// A node's memory, and the record of its run. The model keeps it, or whatever stands in for the model.
class NodeState {
 public:
  NodeState(NodeId id, NodeCommons& commons) : id(id), commons(commons) {}

  void load(const Program& program);
  void begin_run(const RunRequest& request, Time start);

  /// Calls visit(messages, tag of the first) for each run of a task's messages that are from one buffer, and so can
  /// share a payload.
  template <class Visit>
  void for_each_run_of(const Task& task, Visit visit) const {
    if (task.messages == 0) return;
    const PlacedMessages messages(*memory.whole, id);
    commons.placed.resize(std::max<std::size_t>(commons.placed.size(), task.messages));
    Message* const placed = commons.placed.data();
    for (std::uint32_t i = 0; i < task.messages; ++i) messages.place(task.first_message + i, placed[i]);
    const std::uint32_t tag = commons.messages.first_tag_of(id) + task.first_message;
    for (std::uint32_t first = 0, end = 1; end <= task.messages; ++end) {
      if (end < task.messages && placed[end].from == placed[first].from) continue;
      visit(std::span(placed + first, placed + end), tag + first);
      first = end;
    }
  }

  /// Enters such a run in the table. With data, it returns the room for their words, and counts as one of the arrivals
  /// that those wait for.
  Payload* open_messages(std::int32_t task, std::span<const Message> messages, std::uint32_t tag);

  /// Notes that a packet is in memory at `time`, and returns the depth of the chain that it ends.
  ChainDepth note_arrival(std::uint32_t tag, const MessageShape& shape, int hops, Time time) {
    Time& end = commons.stages[shape.stage].end;
    end = std::max(end, time - run_start);
    const ChainDepth& sent = commons.messages.header_of(tag).depth;
    return shape.is_round ? ChainDepth{sent.rounds + 1, sent.hops + hops} : sent;
  }

  /// Starts to load a counter, and the first few tasks that it may release.
  [[gnu::always_inline]] void prefetch_counter(CounterId counter) const {
    counters.prefetch(counter);
    const std::span<const std::int32_t> waiting = waiters->of(counter);
    for (std::size_t i = 0; i < std::min<std::size_t>(waiting.size(), 4); ++i) prefetch(&tasks[waiting[i]]);
  }

  bool takes(const MessageShape& shape) const {
    return shape.is_taken_by_all || is_taken_by(*memory.whole, id, shape.sample);
  }

  /// Notes that a task has held its unit from its start until `free`, and ends at `finish`.
  void note_work(std::int32_t task, std::size_t unit, const TaskCost& cost, Time free, Time finish);
  void note_finish(std::int32_t task, Time now);

  bool is_copy(const Message& message) const {
    return !message.route.is_multicast() && message.route.destination == id;
  }

  struct UnitTotals {
    Time busy{};
    std::int64_t scratch_bits = 0;  ///< The most that a task has needed.
  };

  NodeId id;
  NodeCommons& commons;
  Time run_start{};
  RunObserver* observer = nullptr;
  Counters counters;
  const Waiters* waiters = nullptr;
  std::vector<TaskState> tasks;
  std::vector<UnitTotals> units;  ///< As unit_kinds().
  std::int64_t stored_bits = 0;   ///< What its tasks need beside the buffers.
  NodeMemory memory;

 private:
  std::vector<std::unique_ptr<Payload>> payloads_;
};

}  // namespace farsim
