#pragma once

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "network/ejector.hpp"
#include "network/router_model.hpp"

namespace farsim {

/// One node's part of the network.
struct RouterTile {
  RouterTile(const MachineConfig& machine, Mailbox& mail, const std::function<Link(int)>& make_link)
      : ports(machine, mail, make_link), ejector(machine), model(ports, machine.link) {}

  /// Returns when it next has work.
  Time step(Time begin, Time end) {
    InputStage::Queues queues;
    Time next = stand_in ? stand_in->advance(begin, end) : kNever;
    ports.inputs.open(stand_in ? std::span<Packet>() : std::span(ports.mail.sealed), ports.links, queues);
    ports.mail.sealed = {};
    std::span<const Arrival> arrivals = ejector.take(queues.taps(), end);
    if (!arrivals.empty()) {
      if (sink == nullptr) throw std::logic_error("packets arrived at a node that is not attached to the network");
      sink->expect(arrivals);
    }
    if (!stand_in) next = model.advance(queues.buffers(), begin, end);
    for (; !arrivals.empty(); arrivals = ejector.take(queues.taps(), end)) sink->receive(arrivals);
    next = std::min(next, ejector.next_time(queues.taps()));
    ports.inputs.close(queues);
    return next;
  }

  // Three stages of prefetching, each of which says where the next one's memory lies.

  [[gnu::always_inline]] void prefetch_own() const {
    for (const Link& link : ports.links) prefetch(&link);
    ports.injector.prefetch_fronts();
    prefetch(&ports.inputs);
    prefetch_members(&stand_in, &model);
    model.prefetch_plain_state();
  }

  [[gnu::always_inline]] void prefetch_lists() const {
    for (const Link& link : ports.links) prefetch(&link.far_end(), sizeof(Mailbox));
    ports.inputs.prefetch_queues();
    ports.injector.prefetch_queues();
    if (sink != nullptr) prefetch(sink, 2 * kCacheLine);
  }

  [[gnu::always_inline]] void prefetch_packets() const {
    prefetch_all(ports.mail.sealed);
    prefetch_all(ports.mail.credits);
    for (const Link& link : ports.links) {
      prefetch(link.far_end().packets.end(), 3 * kCacheLine);
      prefetch(link.far_end().credits.end(), 2 * kCacheLine);
    }
    ports.inputs.prefetch_packets();
    ports.injector.prefetch_streams();
    if (sink != nullptr) sink->prefetch();
  }

  RouterPorts ports;
  std::unique_ptr<Router> stand_in;
  PacketSink* sink = nullptr;
  Ejector ejector;
  RouterModel model;
};

}  // namespace farsim
