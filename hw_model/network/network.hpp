#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "config/machine_config.hpp"
#include "network/slabs.hpp"
#include "program/time.hpp"
#include "program/torus.hpp"

namespace farsim {

/// The packets of one message. All but the last have the same size.
struct Transfer {
  NodeId source = 0;
  Route route;
  std::uint32_t tag = 0;  ///< The sender's handle on the header and payload, which all copies of a packet share.
  std::uint32_t packets = 0;
  std::uint16_t packet_bytes = 0;  ///< Header included.
  std::uint16_t last_packet_bytes = 0;
  Time interval{};  ///< The least time between them, as their node reads them from its memory.
};

struct Arrival {
  Time time;  ///< When the packet is in memory, endpoint cost included. It always lies ahead.
  std::uint32_t tag = 0;
  std::uint32_t packet = 0;  ///< Its place in the transfer.
  int hops = 0;
  Time credit_wait{};  ///< How long it, or a packet ahead of it in a queue, had no credit for its next link.
};

/// A node's side of the network. It always accepts.
class PacketSink {
 public:
  virtual ~PacketSink() = default;
  /// A node's arrivals come in the order of their times.
  virtual void receive(std::span<const Arrival> arrivals) = 0;

  /// Follows all arrivals before `horizon`, so that the node may work that far. Returns when it next has work of its
  /// own, or Time::max(). These two may call Network::send() for their own node.
  virtual Time advance(Time /*horizon*/) { return Time::max(); }

  /// A hint that the node's turn is next.
  virtual void prefetch() const {}
  /// A hint that it receives these after its router's step.
  virtual void expect(std::span<const Arrival> /*arrivals*/) const {}
};

/// One direction of a cable: the link that leaves `node` along `axis`.
struct LinkId {
  NodeId node = 0;
  int axis = 0;
  bool up = true;
};

class LinkObserver {
 public:
  virtual ~LinkObserver() = default;
  /// A packet holds the link from `start` to `end`. Each link reports in the order of time.
  virtual void link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) = 0;
};

struct Traffic {
  std::int64_t packet_hops = 0;
  std::int64_t bytes = 0;  ///< Summed over all links, headers included.
  LinkId busiest_link;
  Time busiest_link_time{};  ///< Spent on this run's packets.
};

class Router;
struct RouterPorts;
using RouterFactory = std::function<std::unique_ptr<Router>(RouterPorts&)>;

/// A torus of routers and links, with an endpoint at each node. Construct it inside a Simulation.
class Network {
 public:
  /// A router works at most `max_lookahead` ahead in one activation. With several `threads`, the sinks and observers
  /// of different slabs are called at once. Both change the host's time, and no result.
  explicit Network(const MachineConfig& machine, Time max_lookahead = Time::max(), int threads = 1);
  ~Network();

  void attach(NodeId node, PacketSink& sink);
  /// Reports the links that leave `node`; null stops that. Call it before begin_run().
  void observe(NodeId node, LinkObserver* observer);
  /// Puts another router, such as the RTL, in place of the model. Call it between runs, or at the start of one.
  void replace_router(NodeId node, const RouterFactory& make);

  /// Starts a run at Simulation::now() or later, on a drained network: the same sends then give the same times, counted
  /// from `start`, as on a new one.
  void begin_run(Time start);
  /// Hands a transfer to its source's endpoint at `time`: Simulation::now() or later, and not before that node's last
  /// send. Results depend on the order of one node's sends, and never on the order in which different nodes act.
  void send(const Transfer& transfer, Time time);
  /// The sinks have been told of every arrival before this time, which lies after Simulation::now(). So a node may
  /// work that far ahead.
  Time horizon() const;

  /// Calls the node's PacketSink::advance() past `time`, which is not before horizon().
  void wake(NodeId node, Time time);

  /// Calls `action` now and then during a run, on the thread that runs it.
  void on_progress(std::function<void()> action);

  const Slabs& slabs() const;

  /// Since begin_run().
  Traffic traffic() const;

 private:
  struct Fabric;
  std::unique_ptr<Fabric> fabric_;
};

}  // namespace farsim
