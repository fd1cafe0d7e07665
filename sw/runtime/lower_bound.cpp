#include "runtime/lower_bound.hpp"

#include "program/link_times.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

/// Follows a program's messages once, stage by stage.
class BoundFinder {
 public:
  BoundFinder(const Program& program, const MachineConfig& machine)
      : program_(program),
        link_(machine.link),
        endpoints_(2 * from_ns(machine.endpoint_ns)),
        hop_(hop_time(link_, 0), hop_time(link_, 1), hop_time(link_, 2)),
        places_(program.torus.places()),
        filled_(program.nodes.size() * program.counter_names.size()) {}

  LowerBound run() {
    // The stages take turns, and each goes through all nodes. Their next tasks' stages lie side by side for that.
    constexpr int kNone = std::numeric_limits<int>::max();
    std::vector<std::pair<int, std::size_t>> next_tasks(program_.nodes.size());
    for (int stage = 0; stage < std::ssize(program_.stages); ++stage) {
      for (NodeId source = 0; source < std::ssize(next_tasks); ++source) {
        auto& [next_stage, next] = next_tasks[source];
        if (next_stage > stage) continue;
        const std::vector<Task>& tasks = program_.nodes[source].tasks();
        for (Time time{}; next < tasks.size() && tasks[next].stage == stage; ++next)
          time = follow(source, tasks[next], time);
        next_stage = next < tasks.size() ? tasks[next].stage : kNone;
      }
    }
    for (int axis : kAxes) {
      // Each ring is cut twice, and runs both ways.
      const int links = 4 * program_.torus.nodes() / program_.torus.size()[axis];
      bound_.bisection = std::max(bound_.bisection, crossing_bytes_[axis] / links * byte_time(link_, axis));
    }
    return bound_;
  }

 private:
  Time& filled(NodeId node, CounterId counter) { return filled_[counter * places_.size() + node]; }
  void fill(NodeId node, CounterId counter, Time time) {
    filled(node, counter) = std::max(filled(node, counter), time);
  }

  /// Returns the task's time.
  Time follow(NodeId source, const Task& task, Time previous) {
    Time time = task.follows_previous ? previous : Time{};
    for (int i = 0; i < task.waits.count; ++i) time = std::max(time, filled(source, task.waits.first + i));
    bound_.distance = std::max(bound_.distance, time);
    if (task.signals != kNoCounter) fill(source, task.signals, time);
    if (task.messages > 0)
      PlacedMessages(program_, source).for_each_of(task, [&](const Message& message) {
        follow(source, message, time);
      });
    return time;
  }

  void follow(NodeId source, const Message& message, Time time) {
    const Torus& torus = program_.torus;
    const Int3& from = places_[source];
    Triple<bool> crosses;
    const auto reach = [&](NodeId node) {
      Time flight{};
      int hops = 0;
      for (int axis : kAxes) {
        const int to = places_[node][axis];
        const int steps = torus.ring_distance(axis, from[axis], to);
        crosses[axis] |= (2 * from[axis] < torus.size()[axis]) != (2 * to < torus.size()[axis]);
        flight += steps * hop_[axis];
        hops += steps;
      }
      if (is_taken_by(program_, node, message))
        fill(node, message.counter_after(hops), hops == 0 ? time : time + endpoints_ + flight);
    };
    if (message.route.is_multicast()) {
      for_each_destination(torus, source, message.route, [&](NodeId node, int) { reach(node); });
    } else {
      reach(message.route.destination);
    }
    if (crosses == Triple<bool>{}) return;
    const PacketFormat format(link_, message.words(), program_.buffers[message.from].bits);
    for (int axis : kAxes) crossing_bytes_[axis] += crosses[axis] ? format.bytes_through(format.packets() - 1) : 0;
  }

  const Program& program_;
  const LinkConfig& link_;
  Time endpoints_;
  Triple<Time> hop_;
  std::vector<Int3> places_;
  std::vector<Time> filled_;  ///< By counter, then by node.
  Triple<std::int64_t> crossing_bytes_;
  LowerBound bound_;
};

}  // namespace

LowerBound lower_bound(const Program& program, const MachineConfig& machine) {
  return BoundFinder(program, machine).run();
}

}  // namespace farsim
