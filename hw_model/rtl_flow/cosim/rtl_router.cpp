#include "cosim/rtl_router.hpp"

#include <algorithm>
#include <bit>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "core/random.hpp"

namespace farsim {
namespace {

constexpr std::array<Credits::Source, 2> kCreditSources{Credits::kFromBuffer, Credits::kFromTap};
/// The clock runs on for this long after anything has passed, so that RTL with more stages still works.
constexpr int kSettlingEdges = 3;

/// Calls `visit` with each slice of a word that a packet does not need, and its pattern.
template <class Visit>
void for_each_spare_slice(const Port& word, const Packet& packet, Visit visit) {
  Random pattern(std::uint64_t{packet.tag} << 32 | packet.index);
  for (int bit = RtlRouter::kLeastPacketBits; bit < word.bits(); bit += 8)
    visit(word.slice(bit, 8), pattern.bits() >> 56);
}

/// What inverts some of the bits that the router only carries, in each 64 of a word. Most would else always be zero.
std::array<std::uint64_t, 3> noise_for(std::uint32_t tag) {
  constexpr std::uint64_t kUnusedInPath = 0x6800'0000;
  Random noise(tag);
  return {noise.bits() & kUnusedInPath, noise.bits(), noise.bits()};
}

/// Of the time, since a small change to that would show nowhere else. It takes the path's last unused bit.
std::uint64_t parity_of_time(const Port& word) { return std::popcount(word.slice(128, 64).get()) % 2; }

/// In a word, a packet's time is when its tail arrives.
void write_word(const Port& word, const Packet& packet, Time tail) {
  const auto noise = noise_for(packet.tag);
  word.slice(0, 32).set(packet.path.bits ^ noise[0]);
  word.slice(32, 32).set(packet.tag);
  word.slice(64, 32).set(packet.index ^ noise[1]);
  word.slice(96, 16).set(packet.bytes ^ noise[1] >> 32);
  word.slice(112, 16).set(packet.hops ^ noise[1] >> 48);
  word.slice(128, 64).set(tail.count() ^ noise[2]);
  word.slice(31, 1).set(parity_of_time(word));
  for_each_spare_slice(word, packet, [](const Port& slice, std::uint64_t pattern) { slice.set(pattern); });
}

Packet read_word(const Port& word) {
  Packet packet;
  packet.tag = static_cast<std::uint32_t>(word.slice(32, 32).get());
  const auto noise = noise_for(packet.tag);
  packet.path.bits = static_cast<std::uint32_t>(word.slice(0, 31).get() ^ noise[0]);
  packet.index = static_cast<std::uint32_t>(word.slice(64, 32).get() ^ noise[1]);
  packet.bytes = static_cast<std::uint16_t>(word.slice(96, 16).get() ^ noise[1] >> 32);
  packet.hops = static_cast<std::uint16_t>(word.slice(112, 16).get() ^ noise[1] >> 48);
  packet.time = Time{static_cast<std::int64_t>(word.slice(128, 64).get() ^ noise[2])};
  for_each_spare_slice(word, packet, [](const Port& slice, std::uint64_t pattern) {
    if (slice.get() != pattern) throw CheckError("the RTL router changed a packet's payload");
  });
  if (word.slice(31, 1).get() != parity_of_time(word)) throw CheckError("the RTL router changed a packet's time");
  if (packet.hops > 3 * kMaxTorusSide) throw CheckError("the RTL router keeps a packet going round the torus");
  return packet;
}

}  // namespace

RtlRouter::RtlRouter(const RouterPorts& ports, Circuit& circuit, Time period, bool has_output_queues)
    : ports_(ports), circuit_(circuit), period_(period), has_output_queues_(has_output_queues) {
  for (int port = 0; port < kPorts; ++port) {
    const auto wire = [&](std::string_view name) {
      const Port all = circuit.port(name);
      return all.item(port, all.bits() / kPorts);
    };
    wires_[port] = {wire("in_valid_i"),
                    wire("in_vc_i"),
                    wire("in_packet_i"),
                    wire("out_valid_o"),
                    wire("out_ready_i"),
                    wire("out_vc_o"),
                    wire("out_packet_o"),
                    wire("inject_valid_i"),
                    wire("inject_ready_o"),
                    wire("inject_packet_i"),
                    wire("tap_valid_o"),
                    wire("tap_packet_o"),
                    {wire("in_credit_o"), wire("in_tap_credit_o")},
                    {wire("out_credit_i"), wire("out_tap_credit_i")}};
    ports.in[port]->leave_tap_to_router();
  }
}

void RtlRouter::reset(Time start) {
  circuit_.reset();
  // advance() reads outputs only after an edge, but a neighbour would see these.
  for (const char* name : {"in_credit_o", "in_tap_credit_o", "tap_valid_o"}) {
    if (circuit_.port(name).is_set()) throw CheckError(std::string("the RTL router's reset does not clear ") + name);
  }
  circuit_.port("slots_i").set(ports_.out[0]->slots());
  for (int port = 0; port < kPorts; ++port) {
    Link& link = *ports_.out[port];
    circuit_.port("dateline_i").item(port, 1).set(link.crosses_dateline() ? 1 : 0);
    for (int vc = 0; vc < kVirtualChannels; ++vc) link.credits(vc).reset(0);
  }
  serialized_.fill(kNever);
  credit_waits_.clear();
  buffered_tails_ = {};
  next_edge_ = last_tail_ = start;
  edges_to_settle_ = 0;
}

Time RtlRouter::advance(Time /*begin*/, Time end) {
  while (true) {
    const Time input = edges_to_settle_ > 0 ? next_edge_ : next_input();
    if (input == kNever) return kNever;
    const Time edge = next_edge_ + ceil_div(std::max(Time{0}, input - next_edge_).count(), period_.count()) * period_;
    if (edge >= end) return edge;

    bool active = false;
    for (int port = 0; port < kPorts; ++port) active |= drive_inputs(port, edge);
    circuit_.step();
    for (int port = 0; port < kPorts; ++port) active |= read_outputs(port, edge);
    if (active) circuit_.made_progress();
    edges_to_settle_ = active ? kSettlingEdges : edges_to_settle_ - 1;
    next_edge_ = edge + period_;
  }
}

Time RtlRouter::next_input() const {
  Time time = kNever;
  for (int port = 0; port < kPorts; ++port) {
    time = std::min(time, serialized_[port]);
    if (wires_[port].inject_ready.is_set()) time = std::min(time, ports_.injector->front(port).time);
    for (int vc = 0; vc < kVirtualChannels; ++vc) {
      time = std::min(time, ports_.in[port]->buffer(vc).front().time);
      for (const auto source : kCreditSources) {
        time = std::min(time, ports_.out[port]->credits(vc).returning(source).front().time);
      }
    }
  }
  return time;
}

bool RtlRouter::drive_inputs(int port, Time edge) {
  const Wires& wires = wires_[port];
  Link& in = *ports_.in[port];
  const int vc = in.buffer(1).front().time < in.buffer(0).front().time ? 1 : 0;
  const bool arrives = in.buffer(vc).front().time <= edge;
  wires.in_valid.set(arrives ? 1 : 0);
  if (arrives) {
    const Packet& packet = in.buffer(vc).front();
    wires.in_vc.set(vc);
    const Time tail = packet.time + packet.bytes * in.byte_time();
    write_word(wires.in_packet, packet, tail);
    if (!packet.path.has_arrived()) buffered_tails_[port][vc].push_back(tail);
    if (packet.credit_wait > Time{0}) credit_waits_[{packet.tag, packet.index}] = packet.credit_wait;
    in.buffer(vc).pop();
  }

  const Packet& injected = ports_.injector->front(port);
  const bool offers = injected.time <= edge;
  wires.inject_valid.set(offers ? 1 : 0);
  if (offers) write_word(wires.inject_packet, injected, injected.time);
  const bool injects = offers && wires.inject_ready.is_set();
  if (injects) ports_.injector->pop(port);

  const bool sent = serialized_[port] <= edge;
  wires.out_ready.set(sent ? 1 : 0);
  if (sent) {
    serialized_[port] = kNever;
    last_tail_ = std::max(last_tail_, ports_.out[port]->free_time());
  }

  bool credited = false;
  for (const auto source : kCreditSources) {
    for (int channel = 0; channel < kVirtualChannels; ++channel) {
      TimedQueue<Credit>& credits = ports_.out[port]->credits(channel).returning(source);
      const bool due = credits.front().time <= edge;
      wires.out_credits[source].item(channel, 1).set(due ? 1 : 0);
      if (due) credits.pop();
      credited |= due;
    }
  }
  return arrives || injects || sent || credited;
}

bool RtlRouter::read_outputs(int port, Time edge) {
  const Wires& wires = wires_[port];
  Link& in = *ports_.in[port];
  // The RTL sees a packet whole. What it does at the tap takes effect when the tail has come.
  Time tail = edge;
  const bool taps = wires.tap_valid.is_set();
  if (taps) {
    const Packet packet = read_word(wires.tap_packet);
    tail = std::max(packet.time, edge + kShortestPacket);
    in.tapped().push({tail, packet.tag, packet.index, packet.hops, credit_wait_of(packet, packet.path.has_arrived())});
  }
  for (const auto source : kCreditSources) {
    for (int vc = 0; vc < kVirtualChannels; ++vc) {
      if (wires.in_credits[source].item(vc, 1).is_set()) {
        in.return_credit(vc, source, source == Credits::kFromTap ? tail : free_slot(port, vc, edge));
      }
    }
  }

  const bool offers = serialized_[port] == kNever && wires.out_valid.is_set();
  if (offers) {
    Link& out = *ports_.out[port];
    const Packet packet = read_word(wires.out_packet);
    const Time tail_keeps_up = packet.time - packet.bytes * out.byte_time();
    const Time start = out.first_gap(std::max({edge, out.free_time(), tail_keeps_up}));
    const Time end = out.send(packet, packet.path, wires.out_vc.get(), start, credit_wait_of(packet, true));
    // The last edge before the link is free, so that the next packet leaves no gap.
    serialized_[port] = edge + std::max<Cycles>(1, (end - edge) / period_) * period_;
  }
  return taps || offers;
}

/// The RTL has returned a buffer's credit. Returns when that slot is really free.
Time RtlRouter::free_slot(int port, int vc, Time edge) {
  std::deque<Time>& tails = buffered_tails_[port][vc];
  if (tails.empty()) throw CheckError("the RTL router returned a credit for an empty buffer");
  const Time time = std::max({edge, tails.front(), has_output_queues_ ? edge : last_tail_});
  tails.pop_front();
  return time;
}

Time RtlRouter::credit_wait_of(const Packet& packet, bool is_last_use) {
  const auto found = credit_waits_.find({packet.tag, packet.index});
  if (found == credit_waits_.end()) return Time{0};
  return is_last_use ? credit_waits_.extract(found).mapped() : found->second;
}

}  // namespace farsim
