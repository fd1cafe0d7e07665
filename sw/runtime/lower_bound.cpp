#include "runtime/lower_bound.hpp"

#include "program/link_times.hpp"
#include "program/packet_format.hpp"
#include "runtime/routing.hpp"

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
    for (std::uint32_t i = task.first_message; i < task.first_message + task.messages; ++i) {
      const RelativeMessage& sent = program_.nodes[source].code->messages[i];
      const Axes crosses = sent.message.route.is_multicast() ? multicast(source, i, time) : unicast(source, sent, time);
      if (crosses != Axes{}) count_crossing(sent.message, crosses);
    }
    return time;
  }

  // These two return the axes whose cuts the message crosses.

  Axes unicast(NodeId source, const RelativeMessage& sent, Time time) {
    const Int3& from = places_[source];
    const Int3 to = sent.receiver_from(program_.torus, from);
    const auto along = [&](int axis) { return program_.torus.ring_distance(axis, 0, sent.ahead[axis]); };
    const int hops = along(0) + along(1) + along(2);
    if (hops > 0) time += endpoints_ + along(0) * hop_[0] + along(1) * hop_[1] + along(2) * hop_[2];
    fill(program_.torus.node_at(to), sent.message.counter_after(hops), time);
    return {is_cut(0, from, to), is_cut(1, from, to), is_cut(2, from, to)};
  }

  Axes multicast(NodeId source, std::uint32_t index, Time time) {
    const RelativeMessage& sent = program_.nodes[source].code->messages[index];
    const int axis = sent.message.route.axis;
    bool crosses = false;
    for_each_destination(program_.torus, source, sent.message.route, [&](NodeId node, int hops) {
      crosses |= is_cut(axis, places_[source], places_[node]);
      if (!sent.passes_some || is_taken_by(program_, node, PlacedMessages(program_, source)[index]))
        fill(node, sent.message.counter_after(hops), time + endpoints_ + hops * hop_[axis]);
    });
    return crosses ? only(axis) : Axes{};
  }

  bool is_cut(int axis, const Int3& from, const Int3& to) const {
    return (2 * from[axis] < program_.torus.size()[axis]) != (2 * to[axis] < program_.torus.size()[axis]);
  }

  void count_crossing(const Message& message, const Axes& crosses) {
    const PacketFormat format(link_, message.words(), program_.buffers[message.from].bits);
    const std::int64_t bytes = format.bytes_through(format.packets() - 1);
    crossing_bytes_ += {crosses[0] ? bytes : 0, crosses[1] ? bytes : 0, crosses[2] ? bytes : 0};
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
