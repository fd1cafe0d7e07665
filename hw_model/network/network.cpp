#include "network/network.hpp"

#include <algorithm>
#include <vector>

#include "network/ejector.hpp"
#include "network/router_model.hpp"

namespace farsim {
namespace {

/// One node's part of the network, apart from its links.
struct RouterTile {
  RouterTile(const MachineConfig& machine, NodeId node, BlockPool& pool)
      : injector(machine, node, pool), ejector(machine) {}

  Time step(Time begin, Time end) {
    const Time next_packet = router->advance(begin, end);
    return std::min(next_packet, ejector.deliver(end));
  }

  Injector injector;
  Ejector ejector;
  std::unique_ptr<Router> router;
};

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
  Fabric(const MachineConfig& machine, Time max_lookahead)
      : torus(machine.torus),
        endpoint(from_ns(machine.endpoint_ns)),
        stepper(
            Lookahead::widest(shortest_hop(machine.link), endpoint, max_lookahead), torus.nodes(),
            [this](NodeId node, Time begin, Time end) { return tiles[node].step(begin, end); },
            slow_network_advice(machine)) {}

  Torus torus;
  Time endpoint;
  Stepper stepper;
  BlockPool pool;
  std::vector<RouterTile> tiles;
  std::vector<Link> links;  ///< By sender, then by port.

  Link& link(NodeId sender, int port) { return links[sender * kPorts + port]; }
  NodeId next_node(NodeId node, int port) const {
    return torus.neighbour(node, axis_of(port), leads_up(port) ? 1 : -1);
  }

  RouterPorts ports_of(NodeId node) {
    RouterPorts ports;
    for (int port = 0; port < kPorts; ++port) {
      ports.out[port] = &link(node, port);
      ports.in[port] = &link(next_node(node, port_along(axis_of(port), !leads_up(port))), port);
    }
    ports.injector = &tiles[node].injector;
    return ports;
  }
};

Network::Network(const MachineConfig& machine, Time max_lookahead)
    : fabric_(std::make_unique<Fabric>(machine, max_lookahead)) {
  Fabric& fabric = *fabric_;
  const int nodes = fabric.torus.nodes();
  fabric.tiles.reserve(nodes);
  for (NodeId node = 0; node < nodes; ++node) fabric.tiles.emplace_back(machine, node, fabric.pool);

  // A ring of one node gets links too, which no packet takes.
  fabric.links.reserve(nodes * kPorts);
  for (NodeId node = 0; node < nodes; ++node) {
    const Int3 place = fabric.torus.place_of(node);
    for (int port = 0; port < kPorts; ++port) {
      const LinkId id{node, axis_of(port), leads_up(port)};
      const bool closes_ring = place[id.axis] == (id.up ? machine.torus[id.axis] - 1 : 0);
      fabric.links.emplace_back(id, fabric.next_node(node, port), machine.link, closes_ring, fabric.stepper,
                                fabric.pool);
    }
  }
  for (NodeId node = 0; node < nodes; ++node) {
    const RouterPorts ports = fabric.ports_of(node);
    fabric.tiles[node].ejector.connect(ports.in);
    fabric.tiles[node].router = std::make_unique<RouterModel>(ports, machine.link, fabric.pool);
  }
  begin_run(Simulation::now());
}

Network::~Network() = default;

void Network::attach(NodeId node, PacketSink& sink) { fabric_->tiles.at(node).ejector.attach(sink); }

void Network::observe(NodeId node, LinkObserver* observer) {
  for (int port = 0; port < kPorts; ++port) fabric_->links.at(node * kPorts + port).observe(observer);
}

void Network::replace_router(NodeId node, const RouterFactory& make) {
  RouterTile& tile = fabric_->tiles.at(node);
  tile.router = make(fabric_->ports_of(node));
  tile.router->reset(Simulation::now());
  fabric_->stepper.expect(node, Simulation::now() + fabric_->endpoint);  // Nothing can leave sooner.
}

void Network::begin_run(Time start) {
  fabric_->stepper.reset();
  for (Link& link : fabric_->links) link.reset(start);
  for (RouterTile& tile : fabric_->tiles) {
    tile.injector.reset();
    tile.ejector.reset();
    tile.router->reset(start);
  }
}

void Network::send(const Transfer& transfer, Time time) {
  fabric_->stepper.expect(transfer.source, fabric_->tiles.at(transfer.source).injector.send(transfer, time));
}

Time Network::horizon() const {
  return fabric_->stepper.lookahead().done_before(Simulation::now()) + kShortestPacket + fabric_->endpoint;
}

Traffic Network::traffic() const {
  Traffic traffic;
  for (const Link& link : fabric_->links) {
    traffic.packet_hops += link.packets_sent();
    traffic.bytes += link.bytes_sent();
    const Time busy = link.bytes_sent() * link.byte_time();
    if (busy > traffic.busiest_link_time) {
      traffic.busiest_link = link.id();
      traffic.busiest_link_time = busy;
    }
  }
  return traffic;
}

}  // namespace farsim
