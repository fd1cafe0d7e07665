// The network against closed forms.

#include <catch2/catch.hpp>

#include "support/network_rig.hpp"
#include "support/settings.hpp"

namespace farsim {
namespace {

using test::last_ns;
using test::NetworkRig;
using test::TimedTransfer;

constexpr double kEndpointNs = 30;
constexpr double kHopNs = 40;
constexpr double kPacketNs = 2;  // 24 bytes at 96 Gb/s

MachineConfig round_machine(std::vector<std::string> settings = {}) {
  settings.insert(settings.begin(), {"machine.torus=[8,5,4]", "machine.endpoint_ns=30", "machine.packet_ns=0",
                                     "machine.link.hop_ns=40", "machine.link.gbps=96", "machine.link.header_bytes=8",
                                     "machine.link.payload_bytes=16", "machine.link.buffer_bytes=4096"});
  return test::config_with(settings).machine;
}

TimedTransfer full_packets(NodeId source, const Route& route, std::uint32_t packets, std::uint32_t tag = 0) {
  return {Time{0}, {source, route, tag, packets, 24, 24}};
}

/// The time for a byte is rounded to a femtosecond.
Approx near(double ns) { return Approx(ns).epsilon(1e-5); }

TEST_CASE("a lone packet takes two endpoints, its hops and one serialization") {
  const double endpoint_ns = GENERATE(0.0, 7.5, 30.0);
  MachineConfig machine = round_machine();
  machine.endpoint_ns = endpoint_ns;
  const Torus torus(machine.torus);
  NetworkRig rig(machine);
  const NodeId source = torus.node_at({6, 1, 3});
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    if (node == source) continue;
    const auto deliveries = rig.run({{Time{0}, {source, Route::to(node), 5, 1, 24, 12}}});
    const int hops = torus.distance(source, node);
    REQUIRE(deliveries.size() == 1);
    CHECK(deliveries[0].node == node);
    CHECK(deliveries[0].hops == hops);
    CHECK(last_ns(deliveries) == near(2 * endpoint_ns + hops * kHopNs + kPacketNs / 2));
    CHECK(rig.network().traffic().bytes == 12 * hops);
  }
}

TEST_CASE("a stream moves at the link's data rate") {
  NetworkRig rig(round_machine());
  CHECK(last_ns(rig.run({full_packets(0, Route::to(3), 1000)})) ==
        near(2 * kEndpointNs + 3 * kHopNs + 1000 * kPacketNs));
  const Traffic traffic = rig.network().traffic();
  CHECK(traffic.packet_hops == 3000);
  CHECK(to_ns(traffic.busiest_link_time) == near(1000 * kPacketNs));
}

TEST_CASE("a small buffer lets one bufferful through for each round trip of a credit") {
  const int slots = GENERATE(1, 2, 10, 40);
  MachineConfig machine = round_machine();
  machine.link.buffer_bytes = 24 * slots + 23;
  const int rounds = 20;
  const double round_trip = 2 * kHopNs + kPacketNs;
  CHECK(last_ns(NetworkRig(machine).run({full_packets(0, Route::to(1), slots * rounds)})) ==
        near(2 * kEndpointNs + (rounds - 1) * round_trip + kHopNs + slots * kPacketNs));
}

TEST_CASE("a packet waits for credits for all of each round trip that the bufferfuls before it leave idle") {
  const int slots = GENERATE(1, 10, 40, 41, 170);
  MachineConfig machine = round_machine();
  machine.link.buffer_bytes = 24 * slots;
  const double idle = std::max(0.0, 2 * kHopNs + kPacketNs - slots * kPacketNs);
  for (const test::Delivery& delivery : NetworkRig(machine).run({full_packets(0, Route::to(1), 400)})) {
    const std::uint32_t rounds = delivery.packet / slots;
    REQUIRE(to_ns(delivery.credit_wait) == Approx(rounds * idle).margin(0.01));
  }
}

TEST_CASE("a packet behind a blocked head waits for that head's credit, though its own link is free") {
  // Along y, a hop takes 400 ns and a packet 20. The third packet for y stands at node 1 until the first one's credit
  // is back, and the packet that goes on along x comes behind it.
  const Torus torus({8, 5, 4});
  NetworkRig rig(round_machine({"machine.link.buffer_bytes=48", "machine.link.axis_slowdown=[1,10,1]"}));
  const auto deliveries = rig.run(
      {full_packets(0, Route::to(torus.node_at({1, 1, 0})), 3), {from_ns(300), {0, Route::to(2), 1, 1, 24, 24}}});
  const double credit_is_back = kEndpointNs + kHopNs + 20 + 2 * 400;
  const double at_node_1 = 300 + kEndpointNs + kHopNs;
  REQUIRE(deliveries[0].node == 2);
  CHECK(to_ns(deliveries[0].credit_wait) == near(credit_is_back - at_node_1));
  CHECK(to_ns(deliveries[0].time) == near(credit_is_back + 20 + kHopNs + kPacketNs + kEndpointNs));
}

TEST_CASE("a wait for a busy link, or for other traffic, is no wait for credits") {
  NetworkRig rig(round_machine({"machine.link.buffer_bytes=24000", "machine.link.background_load=0.5"}));
  for (const auto& delivery : rig.run({full_packets(0, Route::to(2), 500, 0), full_packets(1, Route::to(2), 500, 1)}))
    REQUIRE(delivery.credit_wait == Time{0});
}

TEST_CASE("speed-up changes neither a stream's latency, nor its rate, nor a credit's round trip") {
  const std::string buffer = GENERATE("machine.link.buffer_bytes=24", "machine.link.buffer_bytes=4096");
  const auto time_with = [&](const std::string& speedup) {
    return last_ns(NetworkRig(round_machine({buffer, speedup})).run({full_packets(0, Route::to(3), 1000)}));
  };
  CHECK(time_with("machine.link.router_speedup=3") == time_with("machine.link.router_speedup=1"));
}

TEST_CASE("with speed-up, packets for a slow link hold up their input only while they cross") {
  // Ten packets reach node 1, 2 ns apart, and turn onto a link that takes 20 ns for each. One more goes straight on.
  const Torus torus({8, 5, 4});
  const auto wait_with = [&](const std::string& speedup) {
    const auto deliveries =
        NetworkRig(round_machine({"machine.link.axis_slowdown=[1,10,1]", speedup}))
            .run({full_packets(0, Route::to(torus.node_at({1, 1, 0})), 10), full_packets(0, Route::to(2), 1)});
    return to_ns(deliveries.at(0).time) - (2 * kEndpointNs + 2 * kHopNs + kPacketNs);
  };
  CHECK(wait_with("machine.link.router_speedup=1") == near(10 * 20));
  CHECK(wait_with("machine.link.router_speedup=2") == near(10 * kPacketNs));
}

TEST_CASE("two streams share a link packet by packet") {
  const auto deliveries =
      NetworkRig(round_machine()).run({full_packets(0, Route::to(2), 500, 0), full_packets(1, Route::to(2), 500, 1)});
  CHECK(last_ns(deliveries) == near(2 * kEndpointNs + kHopNs + 1000 * kPacketNs));
  for (int i = 100; i < 900; ++i) REQUIRE(deliveries[i].tag != deliveries[i + 1].tag);
}

TEST_CASE("with an injection turn, a node's own stream gets one place after that many passing packets") {
  const int turn = GENERATE(1, 2, 7);
  MachineConfig machine = round_machine();
  machine.link.injection_turn = turn;
  const auto deliveries =
      NetworkRig(machine).run({full_packets(0, Route::to(2), 500, 0), full_packets(1, Route::to(2), 500, 1)});
  CHECK(last_ns(deliveries) == near(2 * kEndpointNs + kHopNs + 1000 * kPacketNs));
  // Node 1 has the link to itself until the first packet has come from node 0.
  const auto shared = std::ranges::find(deliveries, 0U, &test::Delivery::tag);
  for (int i = 0; i < 500; ++i) REQUIRE(shared[i].tag == (i % (turn + 1) == turn ? 1 : 0));
}

TEST_CASE("with an injection turn, passing streams still take turns among themselves") {
  const Torus torus({8, 5, 4});
  const Route route = Route::to(torus.node_at({1, 1, 0}));
  const auto deliveries =
      NetworkRig(round_machine({"machine.link.injection_turn=1"}))
          .run({full_packets(0, route, 200, 0), full_packets(1, route, 500, 1), full_packets(2, route, 200, 2)});
  for (int i = 100; i < 700; ++i) {
    REQUIRE((deliveries[i].tag == 1) != (deliveries[i + 1].tag == 1));
    REQUIRE(deliveries[i].tag + deliveries[i + 2].tag == 2);
  }
}

TEST_CASE("passing packets first keeps the links of a long ring multicast at work, where the round robin does not") {
  constexpr int kPackets = 3000;
  const auto time_with = [](const std::string& turn) {
    std::vector<TimedTransfer> transfers;
    for (NodeId node = 0; node < 8; ++node)
      transfers.push_back(full_packets(node, Route::along(0, 4, 3), kPackets, node));
    return last_ns(NetworkRig(round_machine({"machine.torus=[8,1,1]", turn})).run(transfers));
  };
  const double link_ns = 3.5 * kPackets * kPacketNs;
  CHECK(time_with("machine.link.injection_turn=64") < 1.02 * link_ns);
  CHECK(time_with("machine.link.injection_turn=0") > 1.2 * link_ns);
}

TEST_CASE("a half-ring tie uses both ways round") {
  const auto [destination, hops] = GENERATE(table<NodeId, int>({{4, 4}, {80, 2}}));
  CHECK(last_ns(NetworkRig(round_machine()).run({full_packets(0, Route::to(destination), 1000)})) ==
        near(2 * kEndpointNs + hops * kHopNs + 500 * kPacketNs));
}

TEST_CASE("when all nodes multicast over a ring, the links set the pace and carry equal shares") {
  const int size = GENERATE(2, 3, 4, 7, 8);
  const int packets = 200;
  MachineConfig machine = round_machine();
  machine.torus = {1, size, 1};
  NetworkRig rig(machine);
  const Route ring = Route::along(1, size / 2, (size - 1) / 2);
  const int longest_way = size / 2;
  const double link_ns = packets * (size - 1) / 2.0 * kPacketNs;
  std::vector<TimedTransfer> transfers;

  SECTION("sent at just the rate that fills the links, the last packet waits for hardly any other") {
    for (int i = 0; i < packets * size; ++i) {
      const int round = i / size;
      transfers.push_back(
          {from_ns(round * link_ns / packets), {i % size, ring, static_cast<std::uint32_t>(i), 1, 24, 24}});
    }
    const double unhindered = to_ns(transfers.back().time) + 2 * kEndpointNs + longest_way * kHopNs + kPacketNs;
    CHECK(last_ns(rig.run(transfers)) == Approx(unhindered).margin(size * kPacketNs));
  }
  SECTION("sent at once, the links hardly ever rest") {
    for (NodeId node = 0; node < size; ++node) transfers.push_back(full_packets(node, ring, packets, node));
    const double total_ns = last_ns(rig.run(transfers));
    CHECK(total_ns >= near(2 * kEndpointNs + kHopNs + link_ns));
    CHECK(total_ns <= near(2 * kEndpointNs + longest_way * kHopNs + link_ns));
  }
  CHECK(rig.network().traffic().packet_hops == packets * size * (size - 1));
  CHECK(to_ns(rig.network().traffic().busiest_link_time) == near(link_ns));
}

TEST_CASE("a multicast reaches each node of an idle ring as early as a unicast would") {
  for (const test::Delivery& delivery : NetworkRig(round_machine()).run({full_packets(7, Route::along(0, 3, 2), 4)})) {
    CHECK(to_ns(delivery.time) == near(2 * kEndpointNs + delivery.hops * kHopNs + (delivery.packet + 1) * kPacketNs));
  }
}

TEST_CASE("packet_ns spaces the packets that a node sends, and those that it receives") {
  NetworkRig rig(round_machine({"machine.packet_ns=5"}));
  const double expected = 2 * kEndpointNs + kHopNs + kPacketNs + 19 * 5;
  CHECK(last_ns(rig.run({full_packets(0, Route::to(1), 10), full_packets(0, Route::to(8), 10)})) == near(expected));
  CHECK(last_ns(rig.run({full_packets(1, Route::to(0), 10), full_packets(8, Route::to(0), 10)})) == near(expected));
}

TEST_CASE("a blocked link does not hold up a node's packets for another") {
  const auto deliveries = NetworkRig(round_machine({"machine.link.buffer_bytes=24"}))
                              .run({full_packets(0, Route::to(1), 100), full_packets(0, Route::to(8), 1)});
  CHECK(to_ns(deliveries.back().time) == near(2 * kEndpointNs + kHopNs + kPacketNs));
}

TEST_CASE("a slow axis stretches its hops, and a packet is as slow as its slowest link") {
  NetworkRig rig(round_machine({"machine.link.axis_slowdown=[1,10,1]"}));
  const Torus torus({8, 5, 4});
  CHECK(last_ns(rig.run({full_packets(0, Route::to(torus.node_at({2, 1, 1})), 1)})) ==
        near(2 * kEndpointNs + (3 + 10) * kHopNs + 10 * kPacketNs));
  CHECK(last_ns(rig.run({full_packets(0, Route::to(2), 1)})) == near(2 * kEndpointNs + 2 * kHopNs + kPacketNs));
}

TEST_CASE("background traffic takes its share of the bandwidth, and makes packets wait as an M/D/1 queue does") {
  const double load = GENERATE(0.1, 0.5, 0.9);
  MachineConfig machine = round_machine();
  machine.link.background_load = load;
  NetworkRig rig(machine);
  const double latency = 2 * kEndpointNs + kHopNs;
  CHECK(last_ns(rig.run({full_packets(0, Route::to(1), 5000)})) - latency ==
        Approx(5000 * kPacketNs / (1 - load)).epsilon(2e-3));

  Random random(1);
  std::vector<TimedTransfer> lone(10000, full_packets(0, Route::to(1), 1));
  for (std::size_t i = 1; i < lone.size(); ++i) lone[i].time = lone[i - 1].time + from_ns(random.uniform(500, 1500));
  const auto deliveries = rig.run(lone);
  double wait = 0;
  for (std::size_t i = 0; i < lone.size(); ++i) wait += to_ns(deliveries[i].time - lone[i].time) - latency - kPacketNs;
  // Pollaczek-Khinchine.
  CHECK(wait / static_cast<double>(lone.size()) == Approx(load * kPacketNs / (2 * (1 - load))).epsilon(0.1));
}

TEST_CASE("an observer sees when each packet holds a link") {
  struct Log : LinkObserver {
    void link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) override {
      CHECK(std::tuple(link.node, link.axis, link.up, tag) == std::tuple(1, 0, false, 9U));
      CHECK(to_ns(start) == near(kEndpointNs + kHopNs + packets++ * kPacketNs));
      CHECK(to_ns(end - start) == near(kPacketNs));
    }
    int packets = 0;
  } log;
  NetworkRig rig(round_machine());
  rig.network().observe(1, &log);
  rig.run({full_packets(2, Route::to(0), 3, 9)});
  CHECK(log.packets == 3);
}

}  // namespace
}  // namespace farsim
