#include "evaluation/time_estimate.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "node/node_cycles.hpp"
#include "program/link_times.hpp"
#include "program/packet_format.hpp"
#include "units/spread/spread.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

// Times here are nanoseconds in double, which cannot overflow on an absurd machine.

constexpr double kNever = std::numeric_limits<double>::infinity();

/// The load that one stage puts on the links and the receivers, and the backlog of the senders.
class StageTraffic {
 public:
  StageTraffic(const Program& program, const MachineConfig& machine, const MemoryShape& memory)
      : program_(program),
        machine_(machine),
        memory_(memory),
        ports_(program.nodes.size()),
        places_(program.torus.places()) {
    for (int axis : kAxes) {
      hop_[axis] = to_ns(hop_time(machine.link, axis));
      byte_[axis] = to_ns(byte_time(machine.link, axis)) / (1 - machine.link.background_load);
      credit_[axis] = 2 * hop_[axis] / machine.link.buffer_slots();
    }
  }

  /// Calls arrive(node, counter, time) for each node that takes the message.
  template <class Arrive>
  void send(NodeId source, const Message& message, double time, Arrive arrive) {
    const Route& route = message.route;
    const PacketFormat format(machine_.link, message.part.points(), program_.buffers[message.from].bits);
    const double packets = format.packets();
    const auto bytes = static_cast<double>(format.bytes_through(format.packets() - 1));
    Vec3 busy;
    for (int axis : kAxes) busy[axis] = std::max(bytes * byte_[axis], packets * credit_[axis]);

    const double turns = std::max(packets, static_cast<double>(message.part.points()) / memory_.banks);
    const double at_port = std::max(turns / machine_.clock_ghz, packets * machine_.packet_ns);
    double& sender = ports_[source].sender_free;
    const double start = std::max(sender, time) + machine_.endpoint_ns;
    sender = std::max(sender, time) + at_port;
    if (!route.is_multicast() && route.destination == source) {
      const auto latency = static_cast<double>(kSendCycles + memory_.sum_cycles + kReceiveCycles);
      return arrive(source, message.counter, sender + latency / machine_.clock_ghz);
    }
    Walk walk{source, places_[source], start, start + at_port};
    route.is_multicast() ? load_ring(walk, route, busy[route.axis]) : load_path(walk, route.destination, busy);

    const double unicast_flight = walk.time - start;
    for_each_receiver(program_, source, message, [&](NodeId node, CounterId counter, int hops) {
      const double flight = route.is_multicast() ? hops * hop_[route.axis] : unicast_flight;
      ports_[node].receiver.add(start + flight, at_port);
      arrive(node, counter, walk.sent + flight + machine_.endpoint_ns);
    });
  }

  /// When the last packet of the stage can have arrived. It then begins the next stage.
  double end_stage() {
    double end = 0;
    for (Ports& ports : ports_) {
      for (int link = 0; link < 6; ++link) end = std::max(end, ports.links[link].take_end() + hop_[link / 2]);
      end = std::max(end, ports.receiver.take_end());
    }
    return end + machine_.endpoint_ns;
  }

 private:
  struct Load {
    double first = kNever;
    double busy = 0;

    void add(double time, double work) { *this = {std::min(first, time), busy + work}; }
    double take_end() {
      const Load load = std::exchange(*this, {});
      return load.first == kNever ? -kNever : load.first + load.busy;
    }
  };
  struct Ports {
    std::array<Load, 6> links;
    std::array<double, 6> own_free{};  ///< When each link has sent the node's own packets.
    Load receiver;
    double sender_free = 0;
  };
  /// The head of a message on its way.
  struct Walk {
    NodeId source;
    Int3 place;
    double time;
    double sent;  ///< When its last packet has left the source.
  };

  /// Loads the links of one leg, the last of them by `last_share` of the others' load.
  void load_leg(Walk& walk, int axis, int step, int hops, double busy, double last_share = 1) {
    const int link = 2 * axis + (step > 0 ? 1 : 0);
    const Int3& size = program_.torus.size();
    const int stride = axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
    const NodeId ring_start = program_.torus.node_at(walk.place) - walk.place[axis] * stride;
    for (int hop = 0, place = walk.place[axis]; hop < hops; ++hop) {
      const NodeId node = ring_start + place * stride;
      ports_[node].links[link].add(walk.time + hop * hop_[axis], hop + 1 == hops ? last_share * busy : busy);
      place += step;
      place += place < 0 ? size[axis] : place == size[axis] ? -size[axis] : 0;
      if (node != walk.source) continue;
      double& free = ports_[node].own_free[link];
      free = std::max(free, walk.time) + busy;
      walk.sent = std::max(walk.sent, free);
    }
  }

  // Packets to the opposite node of a ring take the two ways in turn.

  void load_ring(Walk& walk, const Route& route, double busy) {
    const int ring = program_.torus.size()[route.axis];
    const bool tied = ring % 2 == 0 && route.up + route.down == ring - 1;
    load_leg(walk, route.axis, 1, tied ? ring / 2 : route.up, busy, tied ? 0.5 : 1);
    load_leg(walk, route.axis, -1, tied ? ring / 2 : route.down, busy, tied ? 0.5 : 1);
  }

  void load_path(Walk& walk, NodeId destination, const Vec3& busy) {
    const Int3& target = places_[destination];
    for (int axis : kAxes) {
      const int ring = program_.torus.size()[axis];
      const int up = target[axis] - walk.place[axis] + (target[axis] < walk.place[axis] ? ring : 0);
      if (up == 0) continue;
      const double share = 2 * up == ring ? 0.5 : 1;
      if (2 * up <= ring) load_leg(walk, axis, 1, up, share * busy[axis]);
      if (2 * up >= ring) load_leg(walk, axis, -1, ring - up, share * busy[axis]);
      walk.place[axis] = target[axis];
      walk.time += std::min(up, ring - up) * hop_[axis];
    }
  }

  const Program& program_;
  const MachineConfig& machine_;
  MemoryShape memory_;
  std::vector<Ports> ports_;
  std::vector<Int3> places_;
  Vec3 hop_;
  Vec3 byte_;
  Vec3 credit_;  ///< The least time between packets on a link, as its credits come back.
};

/// Asks the units' feeders for their cycles, and on the grid only once for all nodes whose boxes have the same sizes.
class TaskTimer {
 public:
  TaskTimer(const Program& program, const MachineConfig& machine, const MemoryShape& memory,
            std::span<const std::vector<Atom>> atoms)
      : program_(program), atoms_(atoms) {
    for (const UnitKind* kind : unit_kinds()) feeders_.push_back(kind->make_feeder(machine, memory));
    std::map<std::vector<std::array<int, 3>>, int> known;
    for (const NodeProgram& own : program.nodes) {
      std::vector<std::array<int, 3>> sizes;
      for (const Box& box : own.boxes) sizes.push_back(box.size.values);
      sizes.push_back({static_cast<int>(own.tasks().size()), 0, 0});
      shapes_.push_back(known.try_emplace(std::move(sizes), known.size()).first->second);
    }
  }

  UnitCycles cycles(NodeId node, std::size_t index, std::size_t unit) {
    const Task& task = program_.nodes[node].tasks()[index];
    const auto ask = [&] {
      memory_.load(program_, node);
      if (!atoms_.empty()) memory_.atoms = atoms_[node];
      return feeders_[unit]->cost(task.operation, memory_).cycles;
    };
    if (program_.stages[task.stage].phase != Phase::grid) return ask();
    const auto [entry, is_new] = asked_.try_emplace({shapes_[node], index});
    if (is_new) entry->second = ask();
    return entry->second;
  }

 private:
  const Program& program_;
  std::span<const std::vector<Atom>> atoms_;
  std::vector<std::unique_ptr<Feeder>> feeders_;
  NodeMemory memory_;
  std::vector<int> shapes_;  ///< By node.
  std::map<std::pair<int, std::size_t>, UnitCycles> asked_;
};

class Estimator {
 public:
  Estimator(const Program& program, const MachineConfig& machine, std::span<const std::vector<Atom>> atoms)
      : program_(program),
        machine_(with_buildable_endpoints(machine)),
        memory_(built_memory(machine, program.buffers.front().bits)),
        traffic_(program, machine_, memory_),
        timer_(program, machine_, memory_, atoms),
        nodes_(program.nodes.size(),
               {std::vector<double>(program.counter_names.size()), std::vector<double>(unit_kinds().size())}),
        floors_(program.counter_names.size()) {}

  double run(double limit) {
    for (int stage = 0; stage < std::ssize(program_.stages); ++stage) {
      std::vector<bool> sent_to(floors_.size());
      for (NodeId node = 0; node < std::ssize(nodes_); ++node) {
        const std::vector<Task>& tasks = program_.nodes[node].tasks();
        for (std::size_t& next = nodes_[node].next; next < tasks.size() && tasks[next].stage == stage; ++next)
          run_task(node, next, sent_to);
        if (end_ > limit) return kNever;
      }
      // Of counters that count by hops, only the last need wait for all the traffic.
      const auto last = std::ranges::find(sent_to.rbegin(), sent_to.rend(), true);
      if (last != sent_to.rend()) floors_[sent_to.rend() - last - 1] = traffic_.end_stage();
    }
    return end_;
  }

 private:
  struct NodeState {
    std::vector<double> filled;  ///< By counter.
    std::vector<double> free;    ///< By unit.
    double previous = 0;         ///< The end of the last task.
    std::size_t next = 0;
  };

  void fill(NodeId node, CounterId counter, double time) {
    double& filled = nodes_[node].filled[counter];
    filled = std::max(filled, time);
  }

  void run_task(NodeId node, std::size_t index, std::vector<bool>& sent_to) {
    const NodeProgram& own = program_.nodes[node];
    const Task& task = own.tasks()[index];
    NodeState& state = nodes_[node];
    double time = task.follows_previous ? state.previous : 0;
    for (CounterId counter = task.waits.first; counter < task.waits.first + task.waits.count; ++counter)
      time = std::max({time, state.filled[counter], floors_[counter]});
    const double sequencer = kSequencerCycles / machine_.clock_ghz;
    time += sequencer;
    double sent = time;
    if (const std::optional<std::size_t> unit = unit_for(task.operation)) {
      const UnitCycles cycles = timer_.cycles(node, index, *unit);
      const double start = std::max(time, state.free[*unit]) + machine_.task_ns;
      state.free[*unit] = start + static_cast<double>(cycles.busy) / machine_.clock_ghz;
      time = start + static_cast<double>(cycles.latency) / machine_.clock_ghz;
      sent = time + sequencer;
    }
    state.previous = time;
    end_ = std::max(end_, time);
    if (task.signals != kNoCounter) fill(node, task.signals, time);
    PlacedMessages(program_, node).for_each_of(task, [&](const Message& message) {
      traffic_.send(node, message, sent, [&](NodeId receiver, CounterId counter, double arrival) {
        fill(receiver, counter, arrival);
        sent_to[counter] = true;
      });
    });
  }

  const Program& program_;
  MachineConfig machine_;
  MemoryShape memory_;
  StageTraffic traffic_;
  TaskTimer timer_;
  std::vector<NodeState> nodes_;
  std::vector<double> floors_;  ///< By counter: when the traffic of its stage has drained.
  double end_ = 0;
};

}  // namespace

Time estimate_time(const Program& program, const MachineConfig& machine, std::span<const std::vector<Atom>> atoms,
                   Time limit) {
  const double ns = Estimator(program, machine, atoms).run(to_ns(std::min(limit, kLongestRun)));
  return ns == kNever ? Time::max() : from_ns(ns);
}

}  // namespace farsim
