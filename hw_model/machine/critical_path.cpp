#include <algorithm>
#include <utility>

#include "machine/finished_run.hpp"
#include "node/node_cycles.hpp"
#include "program/link_times.hpp"

namespace farsim {
namespace {

/// Collects the steps from the end backwards.
class PathWalker {
 public:
  explicit PathWalker(const FinishedRun& run) : run_(run) {
    for (NodeId id = 0; id < std::ssize(run.nodes); ++id) {
      const std::vector<TaskState>& tasks = run.nodes[id]->tasks;
      for (std::int32_t task = 0; task < std::ssize(tasks); ++task) {
        if (tasks[task].finish <= time_) continue;
        time_ = tasks[task].finish;
        node_ = id;
        task_ = task;
      }
    }
  }

  std::vector<PathStep> walk() {
    while (time_ > run_.start) {
      const TaskState& state = run_.nodes[node_]->tasks[task_];
      stage_ = run_.program.nodes[node_].tasks()[task_].stage;
      queue_back(QueueCause::memory, state.memory_wait);
      step_back(DelayCause::arithmetic, time_ - state.start);
      queue_back(QueueCause::memory, state.queued_for_memory);
      queue_back(QueueCause::units, time_ - state.ready);
      // What lies between is the sequencer's part of the task's cost.
      if (state.last_awaited == TaskState::kPreviousTask) {
        step_back(DelayCause::arithmetic, time_ - run_.nodes[node_]->tasks[--task_].finish);
      } else if (state.last_awaited == TaskState::kNothing) {
        step_back(DelayCause::arithmetic, time_ - run_.start);
      } else {
        const Counter& counter = run_.nodes[node_]->counters[state.last_awaited];
        step_back(DelayCause::arithmetic, time_ - counter.time);
        follow(counter.latest);
      }
    }
    std::reverse(steps_.begin(), steps_.end());
    return std::move(steps_);
  }

 private:
  void step_back(DelayCause cause, Time length, QueueCause queue_cause = {}) {
    if (length <= Time{}) return;
    steps_.push_back({time_ - length - run_.start, time_ - run_.start, cause, node_, stage_, queue_cause});
    time_ -= length;
  }
  void queue_back(QueueCause cause, Time length) { step_back(DelayCause::queueing, length, cause); }

  /// A packet's time is its fixed costs, its own message's turn on the wire and in the sender, and waiting for memory,
  /// credits or other packets. A copy has only its fixed costs, and its wait for memory.
  void follow(const Contribution& source) {
    if (source.tag == Contribution::kSignal) {
      task_ = static_cast<std::int32_t>(source.index);
      return step_back(DelayCause::endpoint, time_ - run_.nodes[node_]->tasks[task_].finish);
    }
    const NodeId receiver = std::exchange(node_, run_.messages.source_of(source.tag));
    const NodeProgram& sender = run_.program.nodes[node_];
    const std::uint32_t message = source.tag - run_.messages.first_tag_of(node_);
    for (task_ = 0; message - sender.tasks()[task_].first_message >= sender.tasks()[task_].messages;) ++task_;
    Time rest = time_ - run_.nodes[node_]->tasks[task_].finish;
    const auto take = [&rest](Time wanted) {
      const Time taken = std::clamp(wanted, Time{}, rest);
      rest -= taken;
      return taken;
    };
    if (rest <= Time{}) return;
    const MessageShape& shape = run_.messages.shape_of(source.tag);
    stage_ = shape.stage;
    if (source.hops == 0) {
      queue_back(QueueCause::memory, take(source.memory_wait));
      return step_back(DelayCause::endpoint, rest);
    }

    const MachineConfig& machine = run_.machine;
    const bool follows_work = !std::holds_alternative<ForwardOp>(sender.tasks()[task_].operation);
    const Time flight = take(FlightTimes(machine.link, run_.program.torus).between(node_, receiver));
    const Time receiving = take(from_ns(machine.endpoint_ns));
    const Time sending =
        take(from_ns(machine.endpoint_ns) + Clock(machine.clock_ghz).time_of(follows_work ? kSequencerCycles : 0));
    const Time receiver_wait = take(source.memory_wait);
    const Time sender_wait = take(run_.messages.sender_wait_of(source.tag));
    const Time wire = take(shape.format.bytes_through(source.index) * slowest_byte_time(receiver));
    const Time packet_costs =
        take(std::int64_t{source.index} * std::max(from_ns(machine.packet_ns), shape.read_time) - wire);
    const Time credits = take(source.credit_wait);

    queue_back(QueueCause::memory, receiver_wait);
    step_back(DelayCause::endpoint, receiving);
    step_back(DelayCause::hop_latency, flight);
    step_back(DelayCause::serialization, wire);
    queue_back(QueueCause::links, rest);
    queue_back(QueueCause::credits, credits);
    step_back(DelayCause::endpoint, sending + packet_costs);
    queue_back(QueueCause::memory, sender_wait);
  }

  Time slowest_byte_time(NodeId receiver) const {
    const Torus& torus = run_.program.torus;
    Time slowest{};
    for (int axis : kAxes) {
      if (torus.place_of(node_)[axis] != torus.place_of(receiver)[axis])
        slowest = std::max(slowest, byte_time(run_.machine.link, axis));
    }
    return slowest;
  }

  const FinishedRun& run_;
  NodeId node_ = 0;
  std::int32_t task_ = 0;
  StageId stage_ = 0;
  Time time_{};
  std::vector<PathStep> steps_;
};

}  // namespace

std::vector<PathStep> critical_path(const FinishedRun& run) { return PathWalker(run).walk(); }

}  // namespace farsim
