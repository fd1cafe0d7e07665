#include "runtime/lower_bound.hpp"

#include "program/link_times.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

Time longest_chain(const Program& program, const MachineConfig& machine) {
  const std::size_t counters = program.counter_names.size();
  const Time endpoints = 2 * from_ns(machine.endpoint_ns);
  const FlightTimes flights(machine.link, program.torus);
  std::vector<Time> filled(program.nodes.size() * counters);
  std::vector<std::size_t> next_task(program.nodes.size());
  Time longest{};
  const auto fill = [&](NodeId node, CounterId counter, Time time) {
    Time& latest = filled[node * counters + counter];
    latest = std::max(latest, time);
  };
  for (int stage = 0; stage < std::ssize(program.stages); ++stage) {
    for (NodeId source = 0; source < program.torus.nodes(); ++source) {
      const NodeProgram& own = program.nodes[source];
      Time time{};
      for (std::size_t& next = next_task[source]; next < own.tasks.size() && own.tasks[next].stage == stage; ++next) {
        const Task& task = own.tasks[next];
        if (!task.follows_previous) time = {};
        for (int i = 0; i < task.waits.count; ++i)
          time = std::max(time, filled[source * counters + task.waits.first + i]);
        longest = std::max(longest, time);
        if (task.signals != kNoCounter) fill(source, task.signals, time);
        for (const Message& message : own.messages_of(task)) {
          for_each_receiver(program, source, message, [&](NodeId node, CounterId counter, int hops) {
            fill(node, counter, hops == 0 ? time : time + endpoints + flights.between(source, node));
          });
        }
      }
    }
  }
  return longest;
}

Time bisection_time(const Program& program, const MachineConfig& machine) {
  const Torus& torus = program.torus;
  std::vector<unsigned> halves;  // By node: a bit for each axis, which says in which half the node lies.
  for_each_point(Box{{}, torus.size()}, [&](const Int3& place) {
    unsigned& bits = halves.emplace_back();
    for (int axis : kAxes) bits |= static_cast<unsigned>(2 * place[axis] < torus.size()[axis]) << axis;
  });
  Triple<std::int64_t> bytes;
  for (NodeId source = 0; source < torus.nodes(); ++source) {
    for (const Message& message : program.nodes[source].messages) {
      unsigned crossed = 0;
      for_each_destination(torus, source, message.route,
                           [&](NodeId node, int) { crossed |= halves[source] ^ halves[node]; });
      if (crossed == 0) continue;
      const Buffer& from = program.buffers[message.from];
      const PacketFormat format(machine.link, message.part.points(), from.bits);
      for (int axis : kAxes) bytes[axis] += (crossed >> axis & 1U) * format.bytes_through(format.packets() - 1);
    }
  }
  Time longest{};
  for (int axis : kAxes) {
    const int links = 4 * torus.nodes() / torus.size()[axis];  // Each ring is cut twice, and runs both ways.
    longest = std::max(longest, bytes[axis] / links * byte_time(machine.link, axis));
  }
  return longest;
}

}  // namespace

LowerBound lower_bound(const Program& program, const MachineConfig& machine) {
  return {longest_chain(program, machine), bisection_time(program, machine)};
}

}  // namespace farsim
