// RTL routers in a running network.

#include "cosim/rtl_router.hpp"

#include <catch2/catch.hpp>

#include "circuit/verilate.hpp"
#include "cosim/block.hpp"
#include "cosim/cosimulate.hpp"
#include "support/network_rig.hpp"
#include "support/settings.hpp"

namespace farsim {
namespace {

/// Runs the transfers twice, with RTL in every `stride`th node.
std::vector<test::Delivery> run_with_rtl(const Config& config, int stride,
                                         const std::vector<test::TimedTransfer>& transfers) {
  const Block& block = *blocks_named({"router"}).front();
  // The RTL may have more slots than it is told to use, so one build serves every case.
  Config built = default_config();
  built.machine.link.router_speedup = config.machine.link.router_speedup;
  built.machine.link.injection_turn = config.machine.link.injection_turn;
  const auto library = verilate(RtlSources::current(), block.design(built), false);
  std::deque<Circuit> circuits;
  RtlParts parts;
  block.install(
      config, [&]() -> Circuit& { return circuits.emplace_back(library); }, parts);
  test::NetworkRig rig(config.machine);
  for (NodeId node = 0; node < product(config.machine.torus); node += stride)
    rig.network().replace_router(node, parts.router);
  auto deliveries = rig.run(transfers);
  CHECK(rig.run(transfers) == deliveries);
  return deliveries;
}

TEST_CASE("where all times are whole cycles, RTL routers give the model's very arrivals", "[router]") {
  const int slots = GENERATE(1, 3, 100);
  const int stride = GENERATE(1, 3);
  // A byte a cycle. At a speed-up of 3, the crossbar moves a packet a cycle.
  Config config = test::config_with({"machine.torus=[5,2,4]", "machine.clock_ghz=1", "machine.link.gbps=8",
                                     "machine.link.header_bytes=1", "machine.link.payload_bytes=2",
                                     "machine.link.hop_ns=4", "machine.endpoint_ns=2", "machine.packet_ns=1"});
  config.machine.link.buffer_bytes = 3 * slots;
  std::tie(config.machine.link.router_speedup, config.machine.link.injection_turn) =
      GENERATE(table<double, int>({{1, 0}, {3, 0}, {1, 2}}));
  Random random(slots);
  const auto transfers = test::random_transfers(config.machine, 200, from_ns(1), random);
  auto rtl = run_with_rtl(config, stride, transfers);
  auto model = test::NetworkRig(config.machine).run(transfers);
  // The RTL does not say why a packet waited.
  for (auto* deliveries : {&rtl, &model}) {
    for (test::Delivery& delivery : *deliveries) delivery.credit_wait = Time{0};
  }
  CHECK(rtl == model);
}

TEST_CASE("RTL routers in every node deliver each packet once, within 5% of the model's time", "[router]") {
  const std::string setting =
      GENERATE("machine.link.hop_ns=40", "machine.link.buffer_bytes=24", "machine.link.background_load=0.5",
               "machine.link.axis_slowdown=[10,1,1]", "machine.link.gbps=10000", "machine.endpoint_ns=0",
               "machine.link.router_speedup=2");
  CAPTURE(setting);
  const Config config = test::config_with({"machine.torus=[4,3,2]", setting});
  Random random(1);
  const auto transfers = test::random_transfers(config.machine, 600, from_ns(0.1), random);
  const auto deliveries = run_with_rtl(config, 1, transfers);
  CHECK(test::delivered_once(Torus(config.machine.torus), transfers, deliveries));
  CHECK(test::last_ns(deliveries) ==
        Approx(test::last_ns(test::NetworkRig(config.machine).run(transfers))).epsilon(0.05));
}

TEST_CASE("a router with speed-up or an injection turn agrees with its model, and a fault in that part shows",
          "[router]") {
  const Block& block = *blocks_named({"router"}).front();
  const std::string file = GENERATE("output_queue.sv", "injection_arbiter.sv");
  const std::vector<Fault> faults = block.faults();
  const auto fault = std::ranges::find(faults, file, &Fault::file);
  REQUIRE(fault != faults.end());
  const Config config = test::config_with(fault->settings);
  CosimOptions options;
  options.vectors = 10'000;
  CHECK_THAT(cosimulate(block, config, RtlSources::current(), options).failures,
             Catch::Equals(std::vector<std::string>{}));
  const RtlSources faulty = RtlSources::current().edited(file, fault->from, fault->to);
  CHECK_FALSE(cosimulate(block, config, faulty, options).failures.empty());
}

}  // namespace
}  // namespace farsim
