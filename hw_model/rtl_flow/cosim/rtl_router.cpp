#include "cosim/rtl_router.hpp"

#include <algorithm>
#include <bit>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "core/random.hpp"

namespace farsim {
namespace {

/// Enough for RTL with more stages.
constexpr int kRouterSettlingEdges = 3;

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
void encode(const Port& word, const Packet& packet, Time tail) {
  const auto noise = noise_for(packet.tag);
  word.slice(0, 32).set(packet.path.bits ^ noise[0]);
  word.slice(32, 32).set(packet.tag);
  word.slice(64, 32).set(packet.index ^ noise[1]);
  word.slice(96, 16).set(packet.bytes ^ noise[1] >> 32);
  word.slice(112, 16).set(packet.leg.hops() ^ noise[1] >> 48);
  word.slice(128, 64).set(tail.count() ^ noise[2]);
  word.slice(31, 1).set(parity_of_time(word));
  for_each_spare_slice(word, packet, [](const Port& slice, std::uint64_t pattern) { slice.set(pattern); });
}

Packet decode(const Port& word) {
  Packet packet;
  packet.tag = static_cast<std::uint32_t>(word.slice(32, 32).get());
  const auto noise = noise_for(packet.tag);
  packet.path.bits = static_cast<std::uint32_t>(word.slice(0, 31).get() ^ noise[0]);
  packet.index = static_cast<std::uint32_t>(word.slice(64, 32).get() ^ noise[1]);
  packet.bytes = static_cast<std::uint16_t>(word.slice(96, 16).get() ^ noise[1] >> 32);
  const auto hops = static_cast<std::uint16_t>(word.slice(112, 16).get() ^ noise[1] >> 48);
  packet.leg = Leg(hops, 0, 0);
  packet.time = Time{static_cast<std::int64_t>(word.slice(128, 64).get() ^ noise[2])};
  for_each_spare_slice(word, packet, [](const Port& slice, std::uint64_t pattern) {
    if (slice.get() != pattern) throw CheckError("the RTL router changed a packet's payload");
  });
  if (word.slice(31, 1).get() != parity_of_time(word)) throw CheckError("the RTL router changed a packet's time");
  if (hops > 3 * kMaxTorusSide) throw CheckError("the RTL router keeps a packet going round the torus");
  return packet;
}

}  // namespace

RtlRouter::RtlRouter(RouterPorts& ports, Circuit& circuit, Time period, const LinkConfig& link)
    : RtlLinks(ports, circuit, period, link.has_output_queues(), kRouterSettlingEdges), slots_(link.buffer_slots()) {
  for (int port = 0; port < kPorts; ++port) {
    const auto wire = [&](std::string_view name) { return wire_of(circuit, name, port); };
    wires_[port] = {wire("inject_valid_i"), wire("inject_ready_o"), wire("inject_packet_i"), wire("tap_valid_o"),
                    wire("tap_packet_o")};
  }
}

void RtlRouter::reset(Time start) {
  RtlLinks::reset(start);
  if (circuit_.port("tap_valid_o").is_set()) throw CheckError("the RTL router's reset does not clear tap_valid_o");
  circuit_.port("slots_i").set(slots_);
  for (int port = 0; port < kPorts; ++port)
    circuit_.port("dateline_i").item(port, 1).set(ports_.links[port].crosses_dateline() ? 1 : 0);
  credit_waits_.clear();
}

void RtlRouter::write_word(const Port& word, const Packet& packet, Time tail) {
  encode(word, packet, tail);
  if (packet.credit_wait > Time{0}) credit_waits_[{packet.tag, packet.index}] = packet.credit_wait;
}

Packet RtlRouter::read_word(const Port& word, int /*port*/, Time /*edge*/) {
  Packet packet = decode(word);
  packet.credit_wait = credit_wait_of(packet, true);
  return packet;
}

Time RtlRouter::next_from_node() const {
  Time time = kNever;
  for (int port = 0; port < kPorts; ++port) {
    if (wires_[port].inject_ready.is_set()) time = std::min(time, ports_.injector.front(port).time);
  }
  return time;
}

bool RtlRouter::drive_node(Time edge) {
  bool active = false;
  for (int port = 0; port < kPorts; ++port) {
    const Wires& wires = wires_[port];
    const Packet& injected = ports_.injector.front(port);
    const bool offers = injected.time <= edge;
    wires.inject_valid.set(offers ? 1 : 0);
    if (offers) encode(wires.inject_packet, injected, injected.time);
    if (!offers || !wires.inject_ready.is_set()) continue;
    ports_.injector.pop(port);
    active = true;
  }
  return active;
}

bool RtlRouter::read_node(Time edge) {
  bool active = false;
  for (int port = 0; port < kPorts; ++port) {
    tap_tails_[port] = edge;
    if (!wires_[port].tap_valid.is_set()) continue;
    // The RTL sees a packet whole. What it does at the tap takes effect when the tail has come.
    Packet packet = decode(wires_[port].tap_packet);
    packet.time = tap_tails_[port] = std::max(packet.time, edge + kShortestPacket);
    packet.credit_wait = credit_wait_of(packet, packet.path.has_arrived());
    ports_.inputs.add_to_tap(port, packet);
    active = true;
  }
  if (active) circuit_.made_progress();
  return active;
}

Time RtlRouter::credit_wait_of(const Packet& packet, bool is_last_use) {
  const auto found = credit_waits_.find({packet.tag, packet.index});
  if (found == credit_waits_.end()) return Time{0};
  return is_last_use ? credit_waits_.extract(found).mapped() : found->second;
}

}  // namespace farsim
