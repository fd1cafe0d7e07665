#include "cosim/rtl_links.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace farsim {
namespace {

constexpr std::array<Credit::Source, 2> kCreditSources{Credit::kFromBuffer, Credit::kFromTap};

}  // namespace

RtlLinks::RtlLinks(RouterPorts& ports, Circuit& circuit, Time period, bool has_output_queues, int settling_edges)
    : ports_(ports),
      circuit_(circuit),
      period_(period),
      has_output_queues_(has_output_queues),
      settling_edges_(settling_edges) {
  for (int port = 0; port < kPorts; ++port) {
    const auto wire = [&](std::string_view name) { return wire_of(circuit, name, port); };
    wires_[port] = {wire("in_valid_i"),
                    wire("in_vc_i"),
                    wire("in_packet_i"),
                    wire("out_valid_o"),
                    wire("out_ready_i"),
                    wire("out_vc_o"),
                    wire("out_packet_o"),
                    {wire("in_credit_o"), wire("in_tap_credit_o")},
                    {wire("out_credit_i"), wire("out_tap_credit_i")}};
  }
}

void RtlLinks::reset(Time start) {
  circuit_.reset();
  // advance() reads outputs only after an edge, but a neighbour would see these.
  for (const char* name : {"in_credit_o", "in_tap_credit_o"}) {
    if (circuit_.port(name).is_set()) throw CheckError(std::string("the RTL router's reset does not clear ") + name);
  }
  on_cables_.emplace();
  ports_.mail.awaits_credits = true;
  serialized_.fill(kNever);
  buffered_tails_ = {};
  next_edge_ = last_tail_ = start;
  edges_to_settle_ = 0;
}

Time RtlLinks::advance(Time /*begin*/, Time end) {
  on_cables_->take(ports_.mail);
  while (true) {
    const Time input = edges_to_settle_ > 0 ? next_edge_ : next_input();
    if (input == kNever) return kNever;
    const Time edge = next_edge_ + ceil_div(std::max(Time{0}, input - next_edge_).count(), period_.count()) * period_;
    if (edge >= end) return edge;

    bool active = drive_node(edge);
    for (int port = 0; port < kPorts; ++port) active |= drive_inputs(port, edge);
    circuit_.step();
    const bool node_is_active = read_node(edge);
    for (int port = 0; port < kPorts; ++port) active |= read_outputs(port, edge);
    if (active) circuit_.made_progress();
    edges_to_settle_ = active || node_is_active ? settling_edges_ : edges_to_settle_ - 1;
    next_edge_ = edge + period_;
  }
}

Time RtlLinks::next_input() const {
  Time time = next_from_node();
  for (const Time edge : serialized_) time = std::min(time, edge);
  for (int channel = 0; channel < kChannels; ++channel) {
    time = std::min(time, on_cables_->packets[channel].front().time);
    for (const auto& credits : on_cables_->credits[channel]) time = std::min(time, credits.front().time);
  }
  return time;
}

bool RtlLinks::drive_inputs(int port, Time edge) {
  const Wires& wires = wires_[port];
  const auto in = std::span(on_cables_->packets).subspan(channel_of(port, 0), kVirtualChannels);
  const int vc = in[1].front().time < in[0].front().time ? 1 : 0;
  const bool arrives = in[vc].front().time <= edge;
  wires.in_valid.set(arrives ? 1 : 0);
  if (arrives) {
    const Packet& packet = in[vc].front();
    wires.in_vc.set(vc);
    const Time tail = packet.time + packet.bytes * ports_.link_from(port).byte_time();
    write_word(wires.in_packet, packet, tail);
    if (!packet.path.has_arrived()) buffered_tails_[port][vc].push_back(tail);
    in[vc].pop();
  }

  const bool sent = serialized_[port] <= edge;
  wires.out_ready.set(sent ? 1 : 0);
  if (sent) {
    serialized_[port] = kNever;
    last_tail_ = std::max(last_tail_, ports_.links[port].free_time());
  }

  bool credited = false;
  for (const auto source : kCreditSources) {
    for (int channel = 0; channel < kVirtualChannels; ++channel) {
      TimedQueue<Credit>& credits = on_cables_->credits[channel_of(port, channel)][source];
      const bool due = credits.front().time <= edge;
      wires.out_credits[source].item(channel, 1).set(due ? 1 : 0);
      if (due) credits.pop();
      credited |= due;
    }
  }
  return arrives || sent || credited;
}

bool RtlLinks::read_outputs(int port, Time edge) {
  const Wires& wires = wires_[port];
  Link& in = ports_.link_from(port);
  for (const auto source : kCreditSources) {
    for (int vc = 0; vc < kVirtualChannels; ++vc) {
      if (wires.in_credits[source].item(vc, 1).is_set()) {
        in.return_credit(channel_of(port, vc), source,
                         source == Credit::kFromTap ? tap_tail(port, edge) : free_slot(port, vc, edge));
      }
    }
  }

  const bool offers = serialized_[port] == kNever && wires.out_valid.is_set();
  if (offers) {
    Link& out = ports_.links[port];
    const Packet packet = read_word(wires.out_packet, port, edge);
    const Time tail_keeps_up = packet.time - packet.bytes * out.byte_time();
    const Time start = out.first_gap(std::max({edge, out.free_time(), tail_keeps_up}));
    const Time end = out.send(packet, packet.path, channel_of(port, wires.out_vc.is_set() ? 1 : 0), start);
    // The last edge before the link is free, so that the next packet leaves no gap.
    serialized_[port] = edge + std::max<Cycles>(1, (end - edge) / period_) * period_;
  }
  return offers;
}

/// The RTL has returned a buffer's credit. Returns when that slot is really free.
Time RtlLinks::free_slot(int port, int vc, Time edge) {
  std::deque<Time>& tails = buffered_tails_[port][vc];
  if (tails.empty()) throw CheckError("the RTL router returned a credit for an empty buffer");
  const Time time = std::max({edge, tails.front(), has_output_queues_ ? edge : last_tail_});
  tails.pop_front();
  return time;
}

}  // namespace farsim
