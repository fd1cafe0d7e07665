#pragma once

#include "node/counters.hpp"
#include "node/send_buffer.hpp"
#include "program/device.hpp"
#include "units/units.hpp"

namespace farsim {

/// What the nodes of one machine have in common.
struct NodeCommons {
  explicit NodeCommons(const MachineConfig& machine) : machine(machine), clock(machine.clock_ghz) {}
  void load(const Program& program);

  const MachineConfig& machine;
  Clock clock;
  MemoryShape memory;
  SendBufferPool send_buffers;
  std::vector<std::unique_ptr<Feeder>> feeders;  ///< As unit_kinds().
  std::vector<std::int32_t> runs_on;             ///< As unit_kinds(): the unit whose hardware takes its tasks.
};

struct TaskState {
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
};

/// A node's memory, and the record of its run. The model keeps it, or whatever stands in for the model.
class NodeState {
 public:
  NodeState(NodeId id, NodeCommons& commons) : id(id), commons(commons) {}

  void load(const Program& program);
  /// It adds what the node does to `all_stages`, which nodes may share.
  void begin_run(const RunRequest& request, Time start, std::span<StageRecord> all_stages);

  /// Takes a send buffer for some of a task's messages, with room for their words. They are neighbours in the program,
  /// and from one buffer. Those that go to other nodes get their places in it.
  std::uint32_t open_send_buffer(std::int32_t task, std::span<const Message> messages);
  /// Notes that a packet is in memory at `time`, and returns the depth of the chain that it ends.
  ChainDepth note_arrival(const SendBuffer& sent, const Message& message, int hops, Time time) {
    StageRecord& stage = stages[message.stage];
    if (time - run_start > stage.end) stage.end = time - run_start;
    return stage.stage.phase == Phase::grid ? ChainDepth{sent.depth.rounds + 1, sent.depth.hops + hops} : sent.depth;
  }
  /// Notes that a task has held its unit from its start until `free`, and ends at `finish`.
  void note_work(std::int32_t task, std::size_t unit, const TaskCost& cost, Time free, Time finish);
  void note_finish(std::int32_t task, Time now);

  bool is_copy(const Message& message) const {
    return !message.route.is_multicast() && message.route.destination == id;
  }

  NodeId id;
  NodeCommons& commons;
  NodeMemory memory;
  Counters counters;
  std::vector<TaskState> tasks;
  std::vector<UnitUse> uses;     ///< As unit_kinds().
  std::int64_t stored_bits = 0;  ///< What its tasks need beside the buffers.
  EndpointCounts endpoints;      ///< Of the messages that it has sent.
  std::span<StageRecord> stages;
  Time run_start{};
  RunObserver* observer = nullptr;

 private:
  std::vector<std::int64_t> scratch_bits_;  ///< By unit: the most that a task has needed.
};

}  // namespace farsim
