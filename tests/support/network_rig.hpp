#pragma once

#include <algorithm>
#include <deque>
#include <tuple>
#include <vector>

#include "core/random.hpp"
#include "network/network.hpp"
#include "network/simulation.hpp"

namespace farsim::test {

struct TimedTransfer {
  Time time;  ///< From the run's start.
  Transfer transfer;
};

struct Delivery {
  NodeId node;
  std::uint32_t tag;
  std::uint32_t packet;
  int hops;
  Time time;  ///< From the run's start.
  Time credit_wait;

  bool operator==(const Delivery&) const = default;
};

/// A network with a recording sink at each node, which also checks what a sink is promised.
class NetworkRig {
 public:
  explicit NetworkRig(const MachineConfig& machine, Time max_lookahead = Time::max())
      : network_(machine, max_lookahead), sender_([this] { send_due(); }) {
    for (NodeId node = 0; node < product(machine.torus); ++node) network_.attach(node, sinks_.emplace_back(promised_));
  }

  /// Whether all that is due before the horizon is sent at once, as a node does it.
  bool sends_ahead = false;

  Network& network() { return network_; }

  /// The transfers stand in the order of their times. Returns each node's deliveries in order, node by node.
  std::vector<Delivery> run(const std::vector<TimedTransfer>& transfers) {
    simulation_.enter();
    start_ = Simulation::now();
    network_.begin_run(start_);
    unsent_.assign(transfers.begin(), transfers.end());
    for (Sink& sink : sinks_) sink.arrivals.clear();
    promised_ = start_;
    sender_.wake_at(start_);
    simulation_.run();

    std::vector<Delivery> deliveries;
    NodeId node = 0;
    for (const Sink& sink : sinks_) {
      for (const Arrival& a : sink.arrivals)
        deliveries.push_back({node, a.tag, a.packet, a.hops, a.time - start_, a.credit_wait});
      ++node;
    }
    return deliveries;
  }

 private:
  struct Sink : PacketSink {
    explicit Sink(const Time& horizon) : promised(horizon) {}
    void receive(std::span<const Arrival> batch) override {
      for (const Arrival& arrival : batch) {
        if (arrival.time <= Simulation::now()) throw std::logic_error("an arrival does not lie ahead");
        if (arrival.time < promised) throw std::logic_error("an arrival lies before a horizon that was promised");
        if (!arrivals.empty() && arrival.time < arrivals.back().time) throw std::logic_error("arrivals out of order");
        arrivals.push_back(arrival);
      }
    }
    const Time& promised;
    std::vector<Arrival> arrivals;
  };

  void send_due() {
    promised_ = network_.horizon();
    if (promised_ <= Simulation::now()) throw std::logic_error("the horizon does not lie ahead");
    for (; !unsent_.empty(); unsent_.pop_front()) {
      const Time due = start_ + unsent_.front().time;
      if (due > Simulation::now() && !(sends_ahead && due < promised_)) return sender_.wake_at(due);
      network_.send(unsent_.front().transfer, due);
    }
  }

  Simulation simulation_;
  Network network_;
  Timer sender_;
  std::deque<Sink> sinks_;
  std::deque<TimedTransfer> unsent_;
  Time start_{};
  Time promised_{};
};

inline double last_ns(const std::vector<Delivery>& deliveries) {
  Time last{};
  for (const Delivery& delivery : deliveries) last = std::max(last, delivery.time);
  return to_ns(last);
}

/// Unicasts and multicasts of all sizes, `gap` apart on average, each tagged with its place in the list. The torus has
/// two nodes at least.
inline std::vector<TimedTransfer> random_transfers(const MachineConfig& machine, int count, Time gap, Random& random) {
  const Torus torus(machine.torus);
  const int largest = machine.link.largest_packet_bytes();
  std::vector<TimedTransfer> transfers;
  Time time{};
  for (int tag = 0; tag < count; ++tag) {
    Transfer transfer;
    transfer.source = random.between(0, torus.nodes() - 1);
    transfer.route = Route::to((transfer.source + random.between(1, torus.nodes() - 1)) % torus.nodes());
    if (const int axis = random.between(0, 4); axis < 3) {
      const int size = machine.torus[axis];
      const int up = random.between(0, 1) == 0 ? size / 2 : random.between(0, size / 2);
      const int most_down = std::min(size / 2, size - 1 - up);
      transfer.route = Route::along(axis, up, random.between(0, 1) == 0 ? most_down : random.between(0, most_down));
    }
    transfer.tag = tag;
    transfer.packets = random.between(1, 12);
    transfer.packet_bytes = static_cast<std::uint16_t>(largest);
    transfer.last_packet_bytes = static_cast<std::uint16_t>(random.between(1, largest));
    time += gap * random.between(0, 2);
    transfers.push_back({time, transfer});
  }
  return transfers;
}

/// Whether every packet reached each node of its route once, by a shortest path, and no other node.
inline bool delivered_once(const Torus& torus, const std::vector<TimedTransfer>& transfers,
                           const std::vector<Delivery>& deliveries) {
  using Copy = std::tuple<NodeId, std::uint32_t, std::uint32_t, int>;
  std::vector<Copy> expected;
  for (const TimedTransfer& timed : transfers) {
    const Transfer& transfer = timed.transfer;
    std::vector<NodeId> nodes;
    if (!transfer.route.is_multicast()) nodes.push_back(transfer.route.destination);
    for (int step = -transfer.route.down; step <= transfer.route.up; ++step) {
      if (step != 0) nodes.push_back(torus.neighbour(transfer.source, transfer.route.axis, step));
    }
    for (const NodeId node : nodes) {
      const int hops = torus.distance(transfer.source, node);
      for (std::uint32_t packet = 0; packet < transfer.packets; ++packet) {
        expected.emplace_back(node, transfer.tag, packet, hops);
      }
    }
  }
  std::vector<Copy> actual;
  actual.reserve(deliveries.size());
  for (const Delivery& d : deliveries) actual.emplace_back(d.node, d.tag, d.packet, d.hops);
  std::sort(expected.begin(), expected.end());
  std::sort(actual.begin(), actual.end());
  return actual == expected;
}

}  // namespace farsim::test
