#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "network/injector.hpp"
#include "network/input_stage.hpp"
#include "network/link.hpp"

namespace farsim {

/// How often a crossbar can move a packet: machine.link.router_speedup times in a largest packet's time on the fastest
/// link.
inline Time crossbar_period(const LinkConfig& link) {
  const Time fastest = std::min({byte_time(link, 0), byte_time(link, 1), byte_time(link, 2)});
  const auto on_link = static_cast<double>((link.largest_packet_bytes() * fastest).count());
  return std::max(Time{1}, Time{std::llround(on_link / link.router_speedup)});
}

/// What a router is wired to. Links are indexed by port, their direction of travel.
struct RouterPorts {
  RouterPorts(const MachineConfig& machine, Mailbox& mail, const std::function<Link(int port)>& make_link)
      : links{make_link(0), make_link(1), make_link(2), make_link(3), make_link(4), make_link(5)},
        mail(mail),
        injector(machine, mail.node) {}

  /// The cable by which a port's packets come in.
  Link& link_from(int port) { return links[opposite(port)]; }

  void reset(Time start) {
    for (Link& link : links) link.reset(start);
    mail.clear();
    injector.reset();
    inputs.reset();
  }

  std::array<Link, kPorts> links;
  Mailbox& mail;
  Injector injector;
  InputStage inputs;
};

/// Stands in for RouterModel and for the buffers and taps of its InputStage, as the RTL does. It takes the sealed mail,
/// and moves packets from there and from the injector to the links and the taps.
class Router {
 public:
  virtual ~Router() = default;

  virtual void reset(Time start) = 0;
  /// Starts every packet that can start from `begin` to just before `end`; all input before `end` is there. Returns
  /// when it next has work without new input, or kNever.
  virtual Time advance(Time begin, Time end) = 0;
};

}  // namespace farsim
