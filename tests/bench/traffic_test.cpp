#include "bench/traffic.hpp"

#include <catch2/catch.hpp>

#include "bench/booksim.hpp"
#include "bench/ping.hpp"
#include "core/errors.hpp"
#include "support/settings.hpp"
#include "support/stand_in.hpp"

namespace farsim {
namespace {

using Catch::Contains;

/// A byte takes 0.125 ns, and a slot 3 ns.
MachineConfig machine_of(const std::string& torus) {
  return test::config_with({"machine.torus=" + torus, "machine.endpoint_ns=10", "machine.link.hop_ns=6",
                            "machine.link.gbps=64", "machine.link.header_bytes=8", "machine.link.payload_bytes=16"})
      .machine;
}

TEST_CASE("ping times the shortest message, or one of a given length and distance") {
  CHECK(to_ns(ping(machine_of("[1,1,2]")).total) == Approx(20 + 6 + 9 * 0.125));
  const PingResult far = ping(machine_of("[3,5,3]"), {4, 40});
  CHECK(to_ns(far.total) == Approx(20 + 4 * 6 + (3 * 8 + 40) * 0.125));
  CHECK(far.traffic.packet_hops == 3 * 4);
}

TEST_CASE("benchmarks refuse what cannot be sent") {
  CHECK_THROWS_WITH(ping(machine_of("[1,1,1]")), Contains("machine.torus"));
  CHECK_THROWS_WITH(ping(machine_of("[4,4,4]"), {7, 1}), Contains("1 to 6"));
  CHECK_THROWS_WITH(ping(machine_of("[4,4,4]"), {1, 0}), Contains("--bytes"));
  CHECK_THROWS_WITH(measure_traffic(machine_of("[1,1,1]"), {}), Contains("sends nothing"));
  CHECK_THROWS_WITH(measure_traffic(machine_of("[2,2,2]"), {Pattern::tornado, {}}), Contains("sends nothing"));
  CHECK_THROWS_WITH(measure_traffic(machine_of("[2,2,2]"), {Pattern::uniform, {1.5}}), Contains("--load"));
  CHECK_THROWS_WITH(pattern_named("storm"), Contains("tornado"));
}

TEST_CASE("light traffic has the zero-load latency, and is all accepted") {
  const Pattern pattern = GENERATE(Pattern::uniform, Pattern::neighbour, Pattern::tornado);
  MachineConfig machine = machine_of("[6,2,3]");
  machine.link.axis_slowdown[1] = GENERATE(1, 3);
  const TrafficResult result = measure_traffic(machine, {pattern, {0.005}, 90000});
  CHECK(*result.points[0].mean_latency_ns == Approx(result.zero_load_ns).epsilon(0.01));
  CHECK(result.points[0].accepted_load == Approx(0.005).epsilon(0.05));
  CHECK_FALSE(result.saturation_load);
}

TEST_CASE("tornado traffic saturates a ring of 8 near a third of a link's rate") {
  const TrafficResult result =
      measure_traffic(machine_of("[8,1,1]"), {Pattern::tornado, {0.2, 0.3, 0.32, 0.34, 0.4}, 30000});
  CHECK(result.ideal_load == Approx(1.0 / 3));
  CHECK(result.saturation_load.value() == Approx(1.0 / 3).epsilon(0.1));
  CHECK(result.points.back().accepted_load < 0.34);
}

TEST_CASE("latencies agree with those recorded from BookSim 2") {
  // From BookSim at commit 28f43299, with the settings in docs/network.md.
  const auto [pattern, load, booksim_slots] = GENERATE(table<Pattern, double, double>({
      {Pattern::uniform, 0.02, 22.17},
      {Pattern::uniform, 0.35, 23.33},
      {Pattern::tornado, 0.02, 31.14},
      {Pattern::tornado, 0.12, 32.23},
  }));
  const MachineConfig machine = machine_like_booksim();
  const TrafficResult result = measure_traffic(machine, {pattern, {load}, 600});
  CHECK(*result.points[0].mean_latency_ns / to_ns(slot_time(machine.link)) == Approx(booksim_slots).epsilon(0.1));
}

TEST_CASE("with BookSim's speed-up, the network saturates within 10% of where BookSim does") {
  // BookSim's loads are those of docs/network.md.
  const auto [pattern, booksim_load] =
      GENERATE(table<Pattern, double>({{Pattern::uniform, 0.949}, {Pattern::tornado, 0.330}}));
  MachineConfig machine = machine_like_booksim();
  machine.link.router_speedup = 2;
  const TrafficResult result =
      measure_traffic(machine, {pattern, {0.9 * booksim_load, std::min(1.0, 1.1 * booksim_load)}});
  CHECK(*result.points[0].mean_latency_ns < 3 * result.zero_load_ns);
  CHECK(*result.points[1].mean_latency_ns > 3 * result.zero_load_ns);
}

TEST_CASE("the comparison reads a peer's last figures, and names a program that gives none") {
  const test::ScratchDir scratch;
  const std::string peer = test::write_stand_in(scratch, "a peer", R"(grep -q 'traffic = tornado' "$1" || exit
echo 'Packet latency average = 1
Time taken is 100 cycles
Packet latency average = 32.5 (1 samples)
Accepted packet rate average = 0.1 (1 samples)
Hops average = 10 (1 samples)')");
  const BookSimComparison comparison = compare_with_booksim(peer, {Pattern::tornado, 0.1, 300});
  CHECK(comparison.booksim.latency_slots == 32.5);
  CHECK(comparison.booksim.packet_hops == Approx(0.1 * 512 * 100 * 9));
  CHECK(comparison.farsim.packet_hops == Approx(0.1 * 512 * 300 * 9).epsilon(0.05));

  CHECK_THROWS_WITH(compare_with_booksim(test::write_stand_in(scratch, "silent", "")), Contains("printed no"));
  CHECK_THROWS_AS(compare_with_booksim((scratch.path() / "missing").string()), InputError);
}

TEST_CASE("a short run on a wide torus is measured in the steady state") {
  TrafficOptions options;
  options.pattern = Pattern::tornado;
  options.loads = {0.2};
  options.slots = 500;
  const TrafficResult result = measure_traffic(test::config_with({"machine.torus=10x10x1"}).machine, options);
  CHECK(result.points.at(0).accepted_load == Approx(0.2).epsilon(0.05));
}

}  // namespace
}  // namespace farsim
