#include "cosim/router_lockstep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "cosim/rtl_router.hpp"
#include "network/router_model.hpp"

namespace farsim {
namespace {

constexpr Time kCycle = std::chrono::nanoseconds{1};

/// All its times are whole cycles: a byte takes one, and so do a hop and a crossbar with speed-up.
MachineConfig machine_in_cycles(const RouterLockstep::Setup& setup, const LinkConfig& built) {
  MachineConfig machine;
  machine.torus = setup.torus;
  machine.endpoint_ns = 1;
  machine.link = {.gbps = 8, .hop_ns = 1, .payload_bytes = 1, .buffer_bytes = setup.slots, .axis_slowdown = {1, 1, 1}};
  machine.link.injection_turn = built.injection_turn;
  if (built.has_output_queues()) {
    machine.link.router_speedup = 2;
    machine.link.payload_bytes = 2;
    machine.link.buffer_bytes *= 2;
  }
  return machine;
}

/// Calls `compare` with the items that both queues have, and drops them.
template <class T, class Compare>
void for_each_pair(TimedQueue<T>& rtl, TimedQueue<T>& model, Compare compare) {
  for (; !rtl.empty() && !model.empty(); rtl.pop(), model.pop()) compare(rtl.front(), model.front());
}

/// What has found no partner: one at most comes in a cycle.
template <class T>
Word left_over(const TimedQueue<T>& queue) {
  return queue.empty() ? 0 : 1;
}

}  // namespace

/// One of the two routers. Its stepper never runs: the lockstep is the clock.
struct RouterLockstep::Side {
  Side(const MachineConfig& machine, unsigned datelines)
      : stepper({kCycle, Time{0}}, Slabs({1, 1, 1}, 1), {}),
        ports(machine, inside, links_to(outside, machine.link, datelines)),
        neighbours(machine, outside, links_to(inside, machine.link, 0)),
        model(ports, machine.link) {
    model.reset(Time{0});
  }

  std::function<Link(int)> links_to(Mailbox& far_end, const LinkConfig& link, unsigned datelines) {
    return [&, datelines](int port) {
      return Link({0, axis_of(port), leads_up(port)}, far_end, link, (datelines >> port & 1U) != 0, stepper);
    };
  }

  void advance(Time begin, Time end) {
    inside.seal();
    if (rtl) rtl->advance(begin, end);
    InputStage::Queues queues{};
    ports.inputs.open(inside.sealed, ports.links, queues);
    if (!rtl) model.advance(queues.buffers(), begin, end);
    for (int port = 0; port < kPorts; ++port) {
      for (const Packet*& front = queues.taps()[port]; front->time != kNever; ++front) tapped[port].push(*front);
    }
    holds_packets = std::ranges::any_of(queues.buffers(), [](const Packet* front) { return front->time != kNever; });
    ports.inputs.close(queues);
    outside.seal();
    sent.take(outside);
  }

  Stepper stepper;
  Mailbox inside, outside;
  RouterPorts ports;
  RouterPorts neighbours;  ///< All six, of which only the links are used.
  RouterModel model;
  std::unique_ptr<Router> rtl;

  // What has left the router, and is not yet compared.
  SortedMail sent;
  std::array<TimedQueue<Packet>, kPorts> tapped;
  bool holds_packets = false;
};

RouterLockstep::RouterLockstep(Testbench& bench, const Setup& setup)
    : bench_(bench),
      setup_(setup),
      machine_(machine_in_cycles(setup, bench.config.machine.link)),
      rtl_(std::make_unique<Side>(machine_, setup.datelines)),
      model_(std::make_unique<Side>(machine_, setup.datelines)),
      credits_(returned_, setup.slots) {
  rtl_->rtl = std::make_unique<RtlRouter>(rtl_->ports, bench.circuit, kCycle, machine_.link);
  rtl_->rtl->reset(Time{0});
}

RouterLockstep::~RouterLockstep() = default;

std::uint16_t RouterLockstep::packet_cycles() {
  std::uint16_t cycles = 1;
  while (cycles < 4 && bench_.stalls.now()) ++cycles;
  return cycles;
}

void RouterLockstep::add(const Route& route, int packets, int hops) {
  // The tags differ in all their bits.
  next_tag_ += 0x9e3779b9;
  const Transfer transfer{0, route, next_tag_, static_cast<std::uint32_t>(packets), packet_cycles(), packet_cycles()};
  if (hops == 0) {
    for (Side* side : {rtl_.get(), model_.get()}) side->ports.injector.send(transfer, Time{0});
  }

  Injector source(machine_, 0);
  source.send(transfer, Time{0});
  for (int first_port = 0; first_port < kPorts; ++first_port) {
    for (; source.front(first_port).time != kNever; source.pop(first_port)) {
      bench_.count_vectors(1);
      Packet packet = source.front(first_port);
      int port = first_port;
      for (; packet.leg.hops() < hops && !packet.path.has_arrived(); packet.leg = Leg(packet.leg.hops() + 1, 0, 0)) {
        port = packet.path.port();
        packet.path = packet.path.after_hop(axis_of(port));
      }
      if (hops > 0) neighbours_[port].unsent.push_back(packet);
    }
  }
}

void RouterLockstep::run() {
  // Long enough for late RTL to show what it has.
  constexpr int kQuietCycles = 16;
  int quiet = 0;
  for (Time now{0}; quiet < kQuietCycles && !has_mismatch_; now += kCycle) {
    bool busy = false;
    credits_.begin_step(now);
    for (int port = 0; port < kPorts; ++port) {
      busy |= !neighbours_[port].unsent.empty();
      send_from_neighbour(port, now);
    }
    rtl_->advance(now, now + kCycle);
    model_->advance(now, now + kCycle);
    for (int port = 0; port < kPorts; ++port) {
      busy |= model_->ports.injector.front(port).time != kNever || model_->holds_packets ||
              model_->ports.links[port].free_time() > now;
      compare_outputs(port, now);
    }
    quiet = busy ? 0 : quiet + 1;
  }
}

CyclePair RouterLockstep::time_last_packet() {
  const auto run_side = [](Side& side) {
    side.advance(Time{0}, std::chrono::milliseconds{1});
    Time last{};
    for (const Link& link : side.ports.links) last = std::max(last, link.free_time());
    // Inputs begin after the endpoint's cycle, and the link is free one cycle after a packet starts.
    return last / kCycle - 2 + RtlRouter::kLatency;
  };
  return {run_side(*rtl_), run_side(*model_)};
}

void RouterLockstep::send_from_neighbour(int port, Time now) {
  Neighbour& neighbour = neighbours_[port];
  if (neighbour.unsent.empty() || model_->neighbours.links[port].free_time() > now || bench_.stalls.now()) return;
  int vc = bench_.random.between(0, 1);
  if (credits_.available(channel_of(port, vc)) > now) vc = 1 - vc;
  if (credits_.available(channel_of(port, vc)) > now) return;
  credits_.take(channel_of(port, vc), now);
  const Packet& packet = neighbour.unsent.front();
  for (Side* side : {rtl_.get(), model_.get()})
    side->neighbours.links[port].send(packet, packet.path, channel_of(port, vc), now);
  neighbour.unsent.pop_front();
}

void RouterLockstep::return_credit(int port, int vc, const Packet& packet) {
  Time time = packet.time + packet.bytes * kCycle;
  if (!packet.path.has_arrived()) {
    Time& last = neighbours_[port].last_credit_returned[vc];
    time = std::max({time, last + kCycle, setup_.blocked_until * kCycle});
    while (bench_.stalls.now()) time += kCycle;
    last = time;
  }
  const auto source = packet.path.has_arrived() ? Credit::kFromTap : Credit::kFromBuffer;
  for (Side* side : {rtl_.get(), model_.get()})
    side->neighbours.link_from(port).return_credit(channel_of(port, vc), source, time);
}

void RouterLockstep::compare_outputs(int port, Time now) {
  for_each_pair(rtl_->tapped[port], model_->tapped[port], [&](const Packet& rtl, const Packet& model) {
    compared_ = {model.tag, model.index};
    expect(rtl.tag, model.tag, "tag of the copy at the tap", port, now);
    expect(rtl.index, model.index, "index of the copy at the tap", port, now);
    expect(rtl.leg.hops(), model.leg.hops(), "hops of the copy at the tap", port, now);
    expect(rtl.time / kCycle, model.time / kCycle, "cycle of the copy at the tap", port, now);
  });
  compared_.reset();
  // The model's taps work ahead, by less than a packet's time.
  const bool tap_is_late = model_->tapped[port].front().time <= now;
  expect(left_over(rtl_->tapped[port]), tap_is_late ? 1 : 0, "number of copies at the tap", port, now);

  for (int vc = 0; vc < kVirtualChannels; ++vc) {
    TimedQueue<Packet>& rtl_sent = rtl_->sent.packets[channel_of(port, vc)];
    TimedQueue<Packet>& model_sent = model_->sent.packets[channel_of(port, vc)];
    for_each_pair(rtl_sent, model_sent, [&](const Packet& rtl, const Packet& model) {
      compared_ = {model.tag, model.index};
      expect(rtl.tag, model.tag, "tag of the packet sent", port, now);
      expect(rtl.index, model.index, "index of the packet sent", port, now);
      expect(rtl.time / kCycle, model.time / kCycle, "cycle of the packet sent", port, now);
      expect(rtl.path.bits, model.path.bits, "path of the packet sent", port, now);
      expect(rtl.leg.hops() << 16 | rtl.bytes, model.leg.hops() << 16 | model.bytes, "hops and size of the packet sent",
             port, now);
      return_credit(port, vc, model);
    });
    compared_.reset();
    // The model sends what is in an output queue ahead of its time.
    const bool packet_is_late = model_sent.front().time <= now + kCycle;
    expect(left_over(rtl_sent), packet_is_late ? 1 : 0,
           vc == 0 ? "number of packets sent on virtual channel 0" : "number of packets sent on virtual channel 1",
           port, now);

    for (const auto source : {Credit::kFromBuffer, Credit::kFromTap}) {
      TimedQueue<Credit>& rtl_credits = rtl_->sent.credits[channel_of(port, vc)][source];
      TimedQueue<Credit>& model_credits = model_->sent.credits[channel_of(port, vc)][source];
      for_each_pair(rtl_credits, model_credits, [&](Credit rtl, Credit model) {
        expect(rtl.time / kCycle, model.time / kCycle, "cycle at which a credit is back", port, now);
        returned_.push(model);
      });
      const bool credit_is_late = model_credits.front().time <= now;
      expect(left_over(rtl_credits), credit_is_late ? 1 : 0, "number of credits returned", port, now);
    }
  }
}

void RouterLockstep::expect(Word rtl, Word model, const char* what, int port, Time now) {
  if (rtl == model || has_mismatch_) return;
  has_mismatch_ = true;
  bench_.expect(rtl, model, [&] {
    const std::string packet =
        compared_ ? fmt::format(" (packet {} of tag {:#x})", compared_->second, compared_->first) : "";
    return fmt::format("the {}{} at port {} {} in cycle {}, with {} slots and datelines {:06b}", what, packet,
                       kAxisNames[axis_of(port)], leads_up(port) ? "up" : "down", now / kCycle, setup_.slots,
                       setup_.datelines);
  });
}

}  // namespace farsim
