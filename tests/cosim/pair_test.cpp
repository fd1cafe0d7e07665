// The pair pipeline. These tests share one small build.

#include "units/pair/pair.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "cosim/rtl_nodes.hpp"
#include "cost/prices.hpp"
#include "few_lanes.hpp"
#include "machine/machine.hpp"
#include "program/atom_lists.hpp"
#include "support/runs/runs.hpp"

namespace farsim {
namespace {

Config small_pipeline(const std::vector<std::string>& settings = {}) {
  return with_settings(
      test::config_with({"precision.pair_bits=16", "machine.pair.match_units=3", "machine.pair.depth=23"}), settings);
}

struct PairCycles {
  Cycles matching = 0;
  Cycles exchanging = 0;  ///< At most: each stored subbox goes in and out an atom a cycle, and drains the pipeline.
};

/// The model, which also adds up its cycles.
class TimedModel : public Unit {
 public:
  TimedModel(const Config& config, PairCycles& total) : machine_(config.machine), total_(total) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const UnitCycles cycles = pair_unit().make_model(machine_)->execute(operation, memory);
    if (!memory.has_data) return cycles;
    total_.matching += cycles.busy;
    std::set<std::uint32_t> stored;
    for (const Tile& tile : memory.lists->tiles[std::get<PairOp>(operation).list]) stored.insert(tile.stored);
    for (const std::uint32_t subbox : stored) {
      const Cycles atoms = memory.lists->subboxes[subbox].end - memory.lists->subboxes[subbox].first;
      total_.exchanging += 2 * atoms + ceil_div<Cycles>(atoms, 64) * machine_.units.of<PairConfig>().depth;
    }
    return cycles;
  }

 private:
  const MachineConfig& machine_;
  PairCycles& total_;
};

TEST_CASE("the pair pipeline has the model's bits and cycles", "[pair]") {
  CosimOptions options;
  options.vectors = 20'000;
  const BlockReport report = cosimulate(test::block_named("pair"), small_pipeline(), RtlSources::current(), options);
  CHECK_THAT(report.failures, Catch::Equals(std::vector<std::string>{}));
  CHECK(report.random_vectors >= options.vectors);
  CHECK(report.latency.rtl == 1 + 23);
  CHECK(report.interval.rtl == 1);
  CAPTURE(report.coverage.missed());
  CHECK(report.coverage.percent() >= 95);
  CHECK(report.toggles.percent() >= 95);
}

TEST_CASE("a whole step with the pair RTL in every node has the model's digest and cycles", "[pair]") {
  const Config config = small_pipeline({"step.whole=true", "system.water_molecules=100", "method.cutoff=6",
                                        "machine.torus=[2,1,1]", "check.max_arithmetic_error=1"});
  RtlNodes rtl(config, RtlSources::current(), blocks_named({"pair"}));
  RunOptions options;
  options.before_run = [&](Machine& machine) { rtl.install_in(machine, std::vector<NodeId>{0, 1}); };
  const Result mixed = test::run_config(config, options);
  CHECK(mixed.bits->mismatches == 0);

  PairCycles model;
  options.before_run = [&](Machine& machine) {
    for (const NodeId node : {0, 1})
      machine.node(node).replace_unit(pair_unit(), std::make_unique<TimedModel>(config, model));
  };
  CHECK(mixed.bits->digest == test::run_config(config, options).bits->digest);
  // Each node also loads its two tables, a piece a cycle.
  const Cycles beyond = rtl.uses().at(0).cycles - model.matching - Cycles{2} * 2 * PairKernel::kPieces;
  CHECK(beyond > 0);
  CHECK(beyond <= model.exchanging);
}

TEST_CASE("a pair pipeline with less than the least depth is refused, with the key", "[pair]") {
  CHECK_THROWS_WITH(RtlNodes(small_pipeline({"machine.pair.depth=22"}), RtlSources::current(), blocks_named({"pair"})),
                    Catch::Contains("set machine.pair.depth = 23"));
}

TEST_CASE("the pair pipeline is taken only by name, and its faults still match its RTL", "[pair]") {
  const Block& block = test::block_named("pair");
  CHECK(std::ranges::count(blocks_named({"all"}), &block) == 0);
  CHECK(std::ranges::count(blocks_named({"all", "pair"}), &block) == 1);
  const RtlSources sources = RtlSources::current();
  for (const Fault& fault : block.faults()) CHECK_NOTHROW(sources.edited(fault.file, fault.from, fault.to));
}

TEST_CASE("the pair pipeline's estimate, whose prices were not fitted to it, is within 15% of synthesis", "[pair]") {
  // By `farsim synth --block pair`.
  const auto [bits, match_units, depth, gates, memory_bits] =
      GENERATE(table<int, int, int, int, int>({{12, 3, 23, 39'932, 67'816}, {28, 8, 30, 171'979, 145'168}}));
  const BlockCost estimate = estimate_cost(BlockShape{
      &pair_unit(), {{"PairBits", bits}, {"MatchUnits", match_units}, {"ForcesPerCycle", 1}, {"Depth", depth}}});
  CHECK(estimate.logic_gates == Approx(gates).epsilon(0.15));
  CHECK(estimate.memory_bits == memory_bits);
}

}  // namespace
}  // namespace farsim
