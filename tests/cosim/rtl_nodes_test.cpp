// RTL in the nodes of a running machine.

#include "cosim/rtl_nodes.hpp"

#include <catch2/catch.hpp>

#include "evaluation/evaluate.hpp"
#include "few_lanes.hpp"
#include "support/runs/runs.hpp"

namespace farsim {
namespace {

const std::vector<NodeId> kEveryNode{0, 1, 2, 3, 4, 5, 6, 7};

Config small_run(const std::vector<std::string>& widths, const std::string& solver) {
  return with_settings(test::few_lanes_with(widths), {"system.water_molecules=100", "method.cutoff=6",
                                                      "machine.torus=[2,2,2]", "method.solver=\"" + solver + "\""});
}

Result run(const Config& config, RtlNodes* rtl = nullptr, const std::vector<NodeId>& nodes = {}) {
  RunOptions options;
  if (rtl != nullptr) options.before_run = [&](Machine& machine) { rtl->install_in(machine, nodes); };
  return test::run_config(config, options);
}

void expect_rtl_changes_nothing(const std::vector<std::string>& widths) {
  for (const std::string solver : {"convolution", "fft"}) {
    const Config config = small_run(widths, solver);
    RtlNodes rtl(config, RtlSources::current(), all_blocks());
    const Result model = run(config);
    const Result mixed = run(config, &rtl, kEveryNode);
    CAPTURE(solver);
    CHECK(mixed.bits->mismatches == 0);
    CHECK(mixed.bits->digest == model.bits->digest);
    CHECK(to_ns(mixed.machine->record.total) == Approx(to_ns(model.machine->record.total)).epsilon(0.05));
    for (const RtlNodes::Use& use : rtl.uses()) {
      CAPTURE(use.block);
      CHECK((use.cycles == 0) == (use.block == (solver == "fft" ? "convolution" : "fft")));
    }
  }
}

TEST_CASE("RTL in every node gives the model's digest, and its time within 5%") { expect_rtl_changes_nothing({}); }

TEST_CASE("RTL in every node gives the model's digest and time at narrow widths too") {
  expect_rtl_changes_nothing(test::kNarrowWidths);
}

TEST_CASE("the forces pass through the RTL: a fault in one node's copy changes them") {
  const Config config = small_run({}, "convolution");
  const RtlSources faulty = RtlSources::current().edited("convolution_lane.sv", "live_i ? tap_i", "live_i ? -tap_i");
  RtlNodes rtl(config, faulty, blocks_named({"convolution"}));
  const Result result = run(config, &rtl, {5});
  CHECK(result.verdict.status == Status::mismatch);
  CHECK(result.bits->digest != run(config).bits->digest);
}

TEST_CASE("a config with less than the RTL's least depth is refused, with the key and the command") {
  const Config config = test::few_lanes_with({"machine.convolution.depth=4"});
  CHECK_THROWS_WITH(RtlNodes(config, RtlSources::current(), blocks_named({"convolution"})),
                    Catch::Contains("machine.convolution.depth = 5") && Catch::Contains("farsim cosim"));
}

TEST_CASE("a wrong depth of the table is not blamed on the unit that holds it") {
  const Config config = test::few_lanes_with({"machine.table.depth=1"});
  CHECK_THROWS_WITH(RtlNodes(config, RtlSources::current(), blocks_named({"spread"})),
                    Catch::Contains("set machine.table.depth = 2"));
}

TEST_CASE("the table evaluator enters a node inside the two units that hold it") {
  CHECK(hosts_of(blocks_named({"table", "spread"})) == blocks_named({"spread", "interpolate"}));
}

}  // namespace
}  // namespace farsim
