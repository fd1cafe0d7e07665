// Whole nodes in RTL, beside their models.

#include <catch2/catch.hpp>

#include "cosim/rtl_nodes.hpp"
#include "support/runs/runs.hpp"
#include "verify/node_agreement.hpp"

namespace farsim {
namespace {

using test::operator+;

/// All of these tests share one build for each solver.
Config small_node(const test::Settings& settings) {
  return test::small_config(test::Settings{"method.grid=8x8x8", "method.spread.support=4", "machine.memory_banks=4",
                                           "machine.memory_bytes_per_cycle=64", "machine.spread.pipelines=8",
                                           "machine.spread.row_points=4", "machine.spread.units=2",
                                           "machine.interpolate.pipelines=9", "machine.interpolate.row_points=3",
                                           "machine.convolution.multipliers=8", "machine.fft.multipliers=12",
                                           "machine.link.payload_bytes=24", "machine.link.buffer_bytes=256"} +
                            settings);
}

void expect_agreement(const test::Settings& settings) {
  CAPTURE(settings);
  const NodeAgreement both = compare_with_rtl(small_node(settings), RtlSources::current());
  CHECK(both.has_same_bits());
  CHECK(std::abs(both.difference()) <= 0.05);
  const RunRecord& rtl = both.rtl.machine->record;
  const RunRecord& model = both.model.machine->record;
  CHECK(rtl.depth.rounds == model.depth.rounds);
  CHECK(rtl.bytes == model.bytes);
  Time along_path{};
  for (const Time time : rtl.time_by_cause()) along_path += time;
  CHECK(along_path == rtl.total);
}

Result run_with_rtl(const Config& config, const System& system, RtlNodes& rtl, const std::vector<NodeId>& nodes) {
  ReferenceForces reference(system);
  RunOptions options;
  options.before_run = [&](Machine& machine) { rtl.install_in(machine, nodes); };
  return evaluate_on_machine(config, reference, options);
}

TEST_CASE("a torus of RTL nodes gives the golden bits, and the model's time within 5%") {
  const std::string torus = GENERATE("1x1x1", "2x2x2", "3x2x1");
  const std::string solver = GENERATE("convolution", "fft");
  expect_agreement({"machine.torus=" + torus, "method.solver=" + solver});
}

TEST_CASE("RTL nodes run coarse grids, stencils, odd lines and nodes without points") {
  expect_agreement({"method.solver=multilevel", "method.grid=16x8x8", "machine.torus=2x1x2"});
  expect_agreement({"method.name=msm", "machine.torus=1x2x2"});
  expect_agreement({"method.solver=fft", "method.grid=9x10x6", "machine.torus=3x1x2"});
  expect_agreement({"method.grid=5x6x5", "machine.torus=6x1x1"});
}

TEST_CASE("RTL nodes wait as long as tasks, packets and endpoints are set to take") {
  const std::string setting = GENERATE("machine.task_ns=100", "machine.packet_ns=7.5", "machine.endpoint_ns=200");
  expect_agreement({"machine.torus=2x2x1", setting});
}

TEST_CASE("the model has the RTL's waits where the sender, the receiver and the units meet in memory") {
  // The sender reads the engines' copies while they spread; a paced receiver has a backlog of sums; a sum arrives, and
  // the adder writes, while the convolution does.
  expect_agreement({"method.schedule.spread_tasks=3", "method.layout=batched", "method.grid=16x16x16"});
  expect_agreement({"method.schedule.halo_sum=folded", "method.layout=batched", "machine.packet_ns=3",
                    "method.grid=16x16x16", "machine.torus=2x1x1"});
}

TEST_CASE("a slow receiver holds back its links' credits, and loses no packet") {
  const NodeAgreement both =
      compare_with_rtl(small_node({"method.solver=fft", "method.layout=single", "method.grid=20x20x20",
                                   "machine.torus=2x2x1", "machine.packet_ns=2"}),
                       RtlSources::current());
  CHECK(both.has_same_bits());
}

TEST_CASE("one RTL node works among models, and passes their packets on") {
  const Config config = small_node({"machine.torus=4x3x1"});
  RtlNodes rtl(config, RtlSources::current());
  const Result mixed = run_with_rtl(config, test::small_system(), rtl, {5});
  CHECK(mixed.bits->mismatches == 0);
  CHECK(mixed.bits->digest == test::run_config(config).bits->digest);
  CHECK(rtl.overflowed() == 0);
}

TEST_CASE("a node raises a flag when its words overflow, and still has the golden model's bits") {
  const Config config =
      small_node({"precision.headroom_bits=0", "method.solver=" + std::string(GENERATE("convolution", "fft"))});
  RtlNodes rtl(config, RtlSources::current());
  const Result result =
      run_with_rtl(config, test::scattered_charges(500, {12, 12, 12}, 1), rtl, {0, 1, 2, 3, 4, 5, 6, 7});
  REQUIRE(result.bits->overflows > 0);
  CHECK(result.bits->mismatches == 0);
  CHECK(rtl.overflowed() > 0);
}

TEST_CASE("what the RTL node cannot run is refused, with the key to change") {
  const auto [setting, key] =
      GENERATE(table<std::string, std::string>({{"machine.link.payload_bytes=4", "payload_bytes"},
                                                {"method.spread.support=10", "method.grid"},
                                                {"machine.convolution.multipliers=100000", "multipliers"}}));
  CHECK_THROWS_WITH(compare_with_rtl(small_node({setting}), RtlSources::current()),
                    Catch::Contains("RTL node") && Catch::Contains(key));
}

}  // namespace
}  // namespace farsim
