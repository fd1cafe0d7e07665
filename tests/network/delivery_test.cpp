// What holds for any traffic on any torus.

#include <catch2/catch.hpp>

#include "support/network_rig.hpp"
#include "support/settings.hpp"

namespace farsim {
namespace {

using test::NetworkRig;

MachineConfig random_machine(Random& random) {
  MachineConfig machine = default_config().machine;
  do {
    machine.torus = {random.between(1, 6), random.between(1, 4), random.between(1, 5)};
  } while (product(machine.torus) == 1);
  // Round numbers make many things happen at one instant.
  machine.endpoint_ns = 3 * random.between(0, 4);
  machine.packet_ns = random.between(0, 2);
  machine.link.hop_ns = random.between(1, 20);
  machine.link.gbps = 32 << random.between(0, 3);
  machine.link.buffer_bytes = 24 << random.between(0, 5);
  machine.link.background_load = random.between(0, 2) == 0 ? 0.4 : 0;
  machine.link.axis_slowdown[random.between(0, 2)] = random.between(0, 2) == 0 ? 10 : 1;
  machine.link.router_speedup = random.between(0, 2) == 0 ? 0.5 * random.between(3, 8) : 1;
  machine.link.injection_turn = random.between(0, 2) == 0 ? random.between(1, 8) : 0;
  return machine;
}

TEST_CASE("results do not depend on the lookahead, or on the order in which nodes act") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  Random random(seed);
  const MachineConfig machine = random_machine(random);
  auto transfers = test::random_transfers(machine, 300, from_ns(random.between(0, 2)), random);
  const auto deliveries = NetworkRig(machine).run(transfers);
  REQUIRE(test::delivered_once(Torus(machine.torus), transfers, deliveries));

  std::stable_sort(transfers.begin(), transfers.end(), [](const auto& a, const auto& b) {
    return std::pair(a.time, -a.transfer.source) < std::pair(b.time, -b.transfer.source);
  });
  // A window of one femtosecond is a plain simulation of one event at a time.
  for (const Time lookahead : {Time{1}, from_ns(0.7)})
    CHECK(NetworkRig(machine, lookahead).run(transfers) == deliveries);
}

TEST_CASE("sending ahead, up to the horizon, changes no result") {
  const int seed = GENERATE(range(200, 240));
  CAPTURE(seed);
  Random random(seed);
  MachineConfig machine = random_machine(random);
  if (seed % 8 == 0) machine.torus = {7, 5, 4};
  const auto transfers = test::random_transfers(machine, 300, from_ns(random.between(1, 3)), random);
  const auto deliveries = NetworkRig(machine, Time{1}).run(transfers);
  REQUIRE(test::delivered_once(Torus(machine.torus), transfers, deliveries));
  NetworkRig ahead(machine);
  ahead.sends_ahead = true;
  CHECK(ahead.run(transfers) == deliveries);
}

TEST_CASE("a network that has been used gives the times of a new one") {
  const int seed = GENERATE(range(100, 120));
  CAPTURE(seed);
  Random random(seed);
  const MachineConfig machine = random_machine(random);
  const auto transfers = test::random_transfers(machine, 200, from_ns(1), random);
  NetworkRig used(machine);
  used.run(test::random_transfers(machine, 201, from_ns(0.37), random));
  NetworkRig fresh(machine);
  CHECK(used.run(transfers) == fresh.run(transfers));
  CHECK(used.network().traffic().bytes == fresh.network().traffic().bytes);
}

TEST_CASE("saturating unicasts and multicasts do not deadlock at the smallest buffers") {
  const int seed = GENERATE(range(0, 200));
  CAPTURE(seed);
  Random random(seed);
  MachineConfig machine = random_machine(random);
  // A cycle of waits needs packets that go straight on, so one ring is long.
  machine.torus[seed % 3] = random.between(4, 9);
  machine.torus[(seed + 1) % 3] = random.between(1, 2);
  machine.link.buffer_bytes = machine.link.largest_packet_bytes();
  const auto transfers =
      test::random_transfers(machine, 20 * static_cast<int>(product(machine.torus)), Time{0}, random);
  CHECK(test::delivered_once(Torus(machine.torus), transfers, NetworkRig(machine).run(transfers)));
}

TEST_CASE("a route that leaves its bounds is refused, and the network still works") {
  const Route route = GENERATE(Route::to(0), Route::to(512), Route::along(0, 5, 0), Route::along(1, 4, 4));
  NetworkRig rig(default_config().machine);
  const test::TimedTransfer good{Time{0}, {0, Route::to(1), 0, 1, 24, 24}};
  CHECK_THROWS_AS(rig.run({good, {Time{0}, {0, route, 0, 1, 24, 24}}}), std::invalid_argument);
  CHECK(rig.run({good}).size() == 1);
}

}  // namespace
}  // namespace farsim
