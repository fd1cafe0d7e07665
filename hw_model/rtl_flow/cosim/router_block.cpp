// A vector is one packet that enters the router.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "cosim/block.hpp"
#include "cosim/router_lockstep.hpp"
#include "cosim/rtl_router.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

constexpr int kMostSlots = 1 << 16;
/// Of a longer packet, the rest passes by its handle.
constexpr int kMostPacketBits = 1024;
constexpr unsigned kAllPorts = (1U << kPorts) - 1;

/// The units' clock, unless the crossbar needs a faster one.
Time router_period(const MachineConfig& machine) {
  return std::min(Clock(machine.clock_ghz).period(), crossbar_period(machine.link));
}

int built_slots(const Testbench& bench) { return bench.config.machine.link.buffer_slots(); }

/// Often few, so that credits run out.
int random_slots(Testbench& bench) {
  return bench.random.between(1, std::min(built_slots(bench), bench.random.between(0, 1) == 0 ? 4 : kMostSlots));
}

Route random_route(const Torus& torus, Random& random) {
  if (const int axis = random.between(0, 8); axis < 3) {
    const int size = torus.size()[axis];
    return Route::along(axis, random.between(1, size / 2), random.between(0, (size - 1) / 2));
  }
  // Axes without hops make packets turn early, or start along y or z.
  Int3 place;
  while (place == Int3{}) {
    for (const int axis : kAxes)
      place[axis] = random.between(0, 2) == 0 ? 0 : random.between(0, torus.size()[axis] - 1);
  }
  return Route::to(torus.node_at(place));
}

/// Fills the buffers along x and y to the brim with packets for different links, so that a lost route shows. Each time
/// other numbers of packets have passed before, so the buffers' ends meet at other places.
void fill_with_mixed_routes(Testbench& bench) {
  const Torus torus({9, 9, 9});
  RouterLockstep lockstep(bench, {torus.size(), built_slots(bench), 0, 24 * built_slots(bench)});
  for (int packet = 0; packet < 16 * built_slots(bench); ++packet) {
    const int first_axis = packet % 2;
    const int hops = bench.random.between(0, 2) == 0 ? 3 : 1;
    Int3 place;
    place[first_axis] = packet % 4 < 2 ? hops : 9 - hops;
    for (int axis = first_axis + 1; axis < 3; ++axis) place[axis] = 3 * bench.random.between(axis - 1, 2);
    lockstep.add(Route::to(torus.node_at(place)), 1, 1);
  }
  lockstep.run();
}

class RouterBlock final : public Block {
 public:
  const BlockKind& kind() const override { return router_block_kind(); }

  /// Not its shape(): the simulation keeps its own records in the word, and a long packet is one word all the same.
  Design design(const Config& config) const override {
    const LinkConfig& link = config.machine.link;
    if (link.buffer_slots() > kMostSlots) {
      throw InfeasibleError(
          fmt::format("the RTL router's buffers hold at most {} packets: lower machine.link.buffer_bytes to {}",
                      kMostSlots, std::int64_t{kMostSlots} * link.largest_packet_bytes()));
    }
    return {kind().top_module,
            {{"PacketBits", std::clamp(8 * link.largest_packet_bytes(), RtlRouter::kLeastPacketBits, kMostPacketBits)},
             {"Slots", link.buffer_slots()},
             {"OutputQueues", link.has_output_queues() ? 1 : 0},
             {"InjectionTurn", link.injection_turn}}};
  }

  /// With one slot, two credits never come at once. With output queues, no link stalls the crossbar.
  std::vector<std::string> few_lanes() const override {
    return {"machine.link.header_bytes=4", "machine.link.payload_bytes=20", "machine.link.buffer_bytes=4096",
            "machine.link.router_speedup=1"};
  }

  void check_corners(Testbench& bench) const override {
    // Every input wants z at once and fills its buffers to the brim, with and without datelines.
    const Torus small({5, 5, 5});
    const int flood = 2 * built_slots(bench) + 2;
    for (const unsigned datelines : {0U, kAllPorts}) {
      for (const int z : {2, 3}) {
        RouterLockstep lockstep(bench, {small.size(), built_slots(bench), datelines, 16 * flood});
        for (const Int3& place : {Int3{1, 0, z}, Int3{4, 0, z}, Int3{0, 1, z}, Int3{0, 4, z}, Int3{0, 0, z}}) {
          lockstep.add(Route::to(small.node_at(place)), flood, 1);
        }
        lockstep.add(Route::to(small.node_at({0, 0, z})), flood, 0);
        lockstep.run();
      }
      // The other links run out of credits too.
      RouterLockstep lockstep(bench, {small.size(), built_slots(bench), datelines, 8 * flood});
      for (const Int3& place : {Int3{2, 0, 0}, Int3{3, 0, 0}, Int3{0, 2, 0}, Int3{0, 3, 0}}) {
        for (const int hops : {0, 1}) lockstep.add(Route::to(small.node_at(place)), flood, hops);
      }
      lockstep.run();
    }

    // Each two inputs want a link at once, with no third that would hide a fault in their order. The neighbours choose
    // their virtual channels at random.
    for (int round = 0; round < 32; ++round) {
      const int z = 2 + round % 2;
      const std::array<Int3, 5> places{Int3{1, 0, z}, Int3{4, 0, z}, Int3{0, 1, z}, Int3{0, 4, z}, Int3{0, 0, z}};
      for (std::size_t first = 0; first < places.size(); ++first) {
        for (std::size_t second = 0; second < first; ++second) {
          RouterLockstep pair(bench, {small.size(), built_slots(bench)});
          for (const std::size_t place : {first, second}) pair.add(Route::to(small.node_at(places[place])), 1, 1);
          pair.run();
        }
      }
    }

    // The longest paths, at each of their hops.
    constexpr int kHalf = kMaxTorusSide / 2;
    const Torus large({kMaxTorusSide, kMaxTorusSide, kMaxTorusSide});
    RouterLockstep lockstep(bench, {large.size(), 1});
    for (int hops = 0; hops <= 3 * kHalf; ++hops)
      lockstep.add(Route::to(large.node_at({kHalf, kHalf, kHalf})), 2, hops);
    for (const int axis : kAxes) {
      for (int hops = 0; hops <= kHalf; ++hops) lockstep.add(Route::along(axis, kHalf, kHalf - 1), 2, hops);
    }
    lockstep.run();

    for (int round = 0; round < 4; ++round) fill_with_mixed_routes(bench);
  }

  void check_random(Testbench& bench) const override {
    Random& random = bench.random;
    const Torus torus({random.between(2, 9), random.between(2, 9), random.between(2, 9)});
    RouterLockstep lockstep(bench,
                            {torus.size(), random_slots(bench), static_cast<unsigned>(random.bits()) & kAllPorts});
    for (int transfer = 0; transfer < 400; ++transfer) {
      lockstep.add(random_route(torus, random), random.between(1, 6), random.between(0, 5));
    }
    lockstep.run();
  }

  /// Each node's messages meet the router somewhere along their way.
  void check_recorded(Testbench& bench, const Recording& recording) const override {
    const Program& program = *recording.program;
    const Torus& torus = program.torus;
    RouterLockstep lockstep(bench,
                            {torus.size(), built_slots(bench), static_cast<unsigned>(bench.random.bits()) & kAllPorts});
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      const PlacedMessages messages(program, node);
      for (std::uint32_t index = 0; index < messages.size(); ++index) {
        const Message message = messages[index];
        Route route = message.route;
        if (!route.is_multicast()) {
          if (route.destination == node) continue;
          for (const int axis : kAxes)
            route.destination = torus.neighbour(route.destination, axis, -torus.place_of(node)[axis]);
        }
        const PacketFormat format(bench.config.machine.link, message.part.points(), program.buffers[message.from].bits);
        lockstep.add(route, static_cast<int>(format.packets()), bench.random.between(0, 3));
      }
    }
    lockstep.run();
  }

  void check_timing(Testbench& bench) const override {
    const Torus torus({3, 3, 3});
    const auto time_burst = [&](int packets) {
      RouterLockstep lockstep(bench, {torus.size(), built_slots(bench)});
      for (const int axis : kAxes) lockstep.add(Route::along(axis, 1, 1), packets, 0);
      return lockstep.time_last_packet();
    };
    const CyclePair one = time_burst(1);
    // The model has no figure for the router alone, so no key can make up for a slower one.
    const std::string rate = "no key sets this: the RTL must move a packet a cycle to carry machine.link.gbps";
    bench.expect_latency(
        one,
        "no key sets this: restore the RTL's latency, or make hw_model/rtl_flow/cosim/rtl_router.cpp take the "
        "added cycles out of machine.link.hop_ns");
    // With one slot, the second packet would measure the neighbour.
    if (built_slots(bench) > 1) {
      const CyclePair two = time_burst(2);
      bench.expect_interval({two.rtl - one.rtl, two.model - one.model}, rate);
    }
    bench.expect_cycles(time_burst(built_slots(bench)), "a bufferful on every link", rate);
  }

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.router = [make_circuit, period = router_period(config.machine), link = config.machine.link](
                       RouterPorts& ports) { return std::make_unique<RtlRouter>(ports, make_circuit(), period, link); };
  }

  std::vector<Fault> faults() const override {
    const std::vector<std::string> queues{"machine.link.router_speedup=2", "machine.link.buffer_bytes=120"};
    const std::vector<std::string> turns{"machine.link.injection_turn=3", "machine.link.buffer_bytes=120"};
    return {
        {"wrong virtual channel past the dateline", "router_output.sv", "Inputs'(1) << (Inputs - 2)",
         "Inputs'(1) << (Inputs - 3)"},
        {"credit lost when two come at once", "credit_counter.sv", "- CountBits'(tap_credit_i);",
         "- CountBits'(tap_credit_i && !credit_i);"},
        {"stall of the link ignored", "router_output.sv", "link_ready_i ? grant : '0", "grant"},
        {"multicast leaves no copy", "router_input.sv", "(arrived || link_packet_i[router_pkg::MulticastBit])",
         "arrived"},
        {"arbiter stays with the input that it served", "round_robin_arbiter.sv", "served_i ? after_grant : ", ""},
        {"a credit misses its reset", "router_input.sv", "      credit_o     <= '0;", "credit_o <= front_pop_i;"},
        {"a packet waits for the link's ready", "router_output.sv", "= |eligible;", "= |eligible && link_ready_i;"},
        {"a full queue takes an offer", "fifo.sv", "in_valid_i && in_ready_o;", "in_valid_i;"},
        {"a packet's index is cut short at the tap", "router_input.sv", "tap_packet_o <= link_packet_i;",
         "tap_packet_o <= link_packet_i & ~(PacketBits'(1) << 95);"},
        {"a packet overtakes in an output queue", "output_queue.sv", "(holds_any || !out_ready_i)", "!out_ready_i",
         queues},
        {"an output queue has room for one channel's credits", "torus_router.sv", "Depth(2 * Slots)", "Depth(Slots)",
         queues},
        {"an output queue waits for the link's ready", "output_queue.sv", "holds_any || in_valid_i;",
         "holds_any || in_valid_i && out_ready_i;", queues},
        {"a queued packet takes the channel of a later one", "output_queue.sv",
         "holds_any ? oldest :", "holds_any ? {in_data_i[Width-1], oldest[Width-2:0]} :", queues},
        {"the node's turn comes a packet late", "injection_arbiter.sv", "to_pass_q >> 1 == '0", "to_pass_q == '0",
         turns},
        {"a passing packet takes the link from the node's offer", "injection_arbiter.sv", "<= grant_o[Own];",
         "<= 1'b0;", turns},
    };
  }
};

}  // namespace

const Block& router_block() {
  static const RouterBlock block;
  return block;
}

}  // namespace farsim
