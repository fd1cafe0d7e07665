#include "network/network.hpp"

#include <algorithm>
#include <vector>

#include "network/router_tile.hpp"

namespace farsim {
namespace {

Time shortest_hop(const LinkConfig& link) {
  return std::min({hop_time(link, 0), hop_time(link, 1), hop_time(link, 2)});
}

/// By what limits a stream of packets: the wire, the credits' round trip, or the endpoints.
std::string slow_network_advice(const MachineConfig& machine) {
  const LinkConfig& link = machine.link;
  const double slowdown = std::ranges::max(link.axis_slowdown);
  const double on_wire = 8 * link.largest_packet_bytes() / link.gbps / (1 - link.background_load) * slowdown;
  const double for_credit = 2 * link.hop_ns * slowdown / link.buffer_slots();
  if (machine.packet_ns > std::max(on_wire, for_credit)) return "lower machine.packet_ns";
  const std::string advice = for_credit > on_wire ? "lower machine.link.hop_ns, or raise machine.link.buffer_bytes"
                                                  : "raise machine.link.gbps";
  return slowdown > 1 ? advice + ", or lower machine.link.axis_slowdown" : advice;
}

}  // namespace

struct Network::Fabric {
  Fabric(const MachineConfig& machine, Time max_lookahead, int threads)
      : torus(machine.torus),
        slabs(machine.torus, threads),
        endpoint(from_ns(machine.endpoint_ns)),
        stepper(Lookahead::widest(shortest_hop(machine.link), endpoint, max_lookahead), slabs,
                std::bind_front(&Fabric::step, this), slow_network_advice(machine)),
        mail(torus.nodes()) {
    stepper.before_window = [this](std::span<const NodeId> nodes) {
      for (const NodeId node : nodes) mail[node].seal();
    };
    tiles.reserve(torus.nodes());
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      mail[node].node = node;
      // A ring of one node gets links too, which no packet takes.
      tiles.emplace_back(machine, mail[node], [&](int port) {
        const LinkId id{node, axis_of(port), leads_up(port)};
        const bool closes_ring = torus.place_of(node)[id.axis] == (id.up ? machine.torus[id.axis] - 1 : 0);
        return Link(id, mail[torus.neighbour(node, id.axis, id.up ? 1 : -1)], machine.link, closes_ring, stepper);
      });
    }
  }

  /// From a window's end to the time before which the sinks then have all arrivals.
  Time horizon_lead() const { return kShortestPacket + endpoint; }

  void wake(NodeId node, Time time) {
    if (time != kNever) stepper.expect(node, time - horizon_lead());
  }

  void step(std::span<const NodeId> nodes, Time begin, Time end) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i + 3 < nodes.size()) tiles[nodes[i + 3]].prefetch_own();
      if (i + 2 < nodes.size()) tiles[nodes[i + 2]].prefetch_lists();
      if (i + 1 < nodes.size()) tiles[nodes[i + 1]].prefetch_packets();
      RouterTile& tile = tiles[nodes[i]];
      stepper.expect(nodes[i], tile.step(begin, end));
      if (tile.sink != nullptr) wake(nodes[i], tile.sink->advance(end + horizon_lead()));
    }
  }

  Torus torus;
  Slabs slabs;
  Time endpoint;
  Time start{};  ///< Of the latest run.
  Stepper stepper;
  std::vector<Mailbox> mail;
  std::vector<RouterTile> tiles;
};

Network::Network(const MachineConfig& machine, Time max_lookahead, int threads)
    : fabric_(std::make_unique<Fabric>(machine, max_lookahead, threads)) {
  begin_run(Simulation::now());
}

Network::~Network() = default;

void Network::attach(NodeId node, PacketSink& sink) { fabric_->tiles.at(node).sink = &sink; }

void Network::observe(NodeId node, LinkObserver* observer) {
  for (Link& link : fabric_->tiles.at(node).ports.links) link.observe(observer);
}

void Network::replace_router(NodeId node, const RouterFactory& make) {
  RouterTile& tile = fabric_->tiles.at(node);
  const Time start = std::max(fabric_->start, Simulation::now());
  tile.stand_in = make(tile.ports);
  tile.stand_in->reset(start);
  fabric_->stepper.expect(node, start + fabric_->endpoint);  // Nothing can leave sooner.
}

void Network::begin_run(Time start) {
  fabric_->start = start;
  fabric_->stepper.reset();
  for (RouterTile& tile : fabric_->tiles) {
    tile.ports.reset(start);
    tile.ejector.reset();
    tile.stand_in ? tile.stand_in->reset(start) : tile.model.reset(start);
  }
}

void Network::send(const Transfer& transfer, Time time) {
  fabric_->stepper.expect(transfer.source, fabric_->tiles.at(transfer.source).ports.injector.send(transfer, time));
}

Time Network::horizon() const {
  return fabric_->stepper.lookahead().done_before(Simulation::now()) + fabric_->horizon_lead();
}

void Network::wake(NodeId node, Time time) { fabric_->wake(node, time); }

void Network::on_progress(std::function<void()> action) { fabric_->stepper.after_window = std::move(action); }

const Slabs& Network::slabs() const { return fabric_->slabs; }

Traffic Network::traffic() const {
  Traffic traffic;
  for (const RouterTile& tile : fabric_->tiles) {
    for (const Link& link : tile.ports.links) {
      traffic.packet_hops += link.packets_sent();
      traffic.bytes += link.bytes_sent();
      const Time busy = link.bytes_sent() * link.byte_time();
      if (busy <= traffic.busiest_link_time) continue;
      traffic.busiest_link = link.id();
      traffic.busiest_link_time = busy;
    }
  }
  return traffic;
}

}  // namespace farsim
