#include <catch2/catch.hpp>
#include <set>

#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

/// A cell of 32 Å with three points a node, as DHFR has on 512 nodes. Term 0 reaches one hop, and the others all round.
const Settings kOn216Nodes{"machine.torus=6x6x6", "method.grid=18x18x18",     "method.cutoff=6",
                           "method.base=1.7",     "method.spread.support=5",  "method.spread.window=kaiser",
                           "method.terms=4",      "method.tap_tolerance=5e-3"};
const Settings kOnCells = kOn216Nodes + Settings{"method.wide.cells=6x6x6", "method.wide.order=4"};

const System& charges() {
  static const System system = scattered_charges(3000, {32, 32, 32}, 5);
  return system;
}

/// How many hops and exchanges lie on the critical path when each is far slower than all else.
std::pair<long, long> hops_and_exchanges(const Settings& settings) {
  const Settings slow{"machine.link.hop_ns=1e6", "machine.endpoint_ns=1e4", "machine.link.buffer_bytes=1000000"};
  const double total = total_ns(run_on(charges(), settings + slow, timing_only()));
  const auto hops = static_cast<long>(total / 1e6);
  return {hops, static_cast<long>((total - 1e6 * static_cast<double>(hops)) / 2e4)};
}

Result timed(const Settings& settings) { return run_on(charges(), settings, timing_only()); }

const StageRecord& stage_named(const Result& result, const std::string& name) {
  const std::vector<StageRecord>& stages = result.machine->record.stages;
  return stages.at(std::ranges::find(stages, name, [](const StageRecord& own) { return own.stage.name; }) -
                   stages.begin());
}

TEST_CASE("each folded halo saves a hop") {
  const Settings plain = kOn216Nodes + Settings{"method.layout=streamed"};
  const std::string sum = "method.schedule.halo_sum=folded";
  const std::string copy = "method.schedule.halo_copy=folded";
  // Three hops for each halo, and three for each ring of six.
  CHECK(hops_and_exchanges(plain) == std::pair(15L, 5L));
  CHECK(hops_and_exchanges(plain + Settings{sum}) == std::pair(14L, 5L));
  CHECK(hops_and_exchanges(plain + Settings{copy}) == std::pair(14L, 5L));
  CHECK(hops_and_exchanges(plain + Settings{sum, copy}) == std::pair(13L, 5L));
}

TEST_CASE("with cells, the forces wait for the torus's diameter and no more") {
  CHECK(hops_and_exchanges(kOnCells + Settings{"method.layout=streamed"}) == std::pair(9L, 5L));
  CHECK(hops_and_exchanges(kOnCells + Settings{"method.layout=local"}) == std::pair(9L, 3L));
  CHECK(timed(kOnCells + Settings{"machine.endpoint_ns=1e4"}).config.method.layout.kind == Layout::local);
}

TEST_CASE("the narrow terms do not wait for the mean") {
  const Result result = timed(kOnCells + Settings{"method.layout=local", "machine.adder.depth=10000"});
  CHECK(stage_named(result, "interpolate").end < stage_named(result, "remove the mean").end);
}

TEST_CASE("rotated terms are faster where links are slow") {
  const Settings slow = kOn216Nodes + Settings{"method.layout=streamed", "method.terms=3", "method.tap_tolerance=0",
                                               "machine.link.gbps=2"};
  const double ratio = grid_ns(timed(slow + Settings{"method.axis_order=rotated"})) / grid_ns(timed(slow));
  // At best a link has one term in each round, in place of 1, 3 and 3.
  CHECK((ratio > 3.0 / 7 && ratio < 0.75));
}

TEST_CASE("a filter in several tasks sends its first lines while it computes the rest") {
  const Settings slow =
      kOn216Nodes + Settings{"method.layout=batched", "method.terms=1", "machine.convolution.multipliers=1"};
  const std::string filter = "convolve charge along x to term 0 after x";
  const Result sliced = timed(slow + Settings{"method.schedule.line_tasks=3"});
  const StageRecord& work = stage_named(sliced, filter);
  CHECK(stage_named(sliced, "send term 0 after x, slice 0 along y").start < (work.start + work.end) / 2);
}

TEST_CASE("a task's result leaves with that task, and no other waits to forward it") {
  const Config config = timed(kOnCells + Settings{"method.layout=local"}).config;
  const Schedule schedule = compile(plan_for(config, charges()), Torus(config.machine.torus), config.method.layout);
  const NodeProgram& node = schedule.program->nodes[0];
  CHECK(std::holds_alternative<SpreadOp>(node.tasks().front().operation));
  std::vector<Message> sent;
  PlacedMessages(*schedule.program, 0).for_each_of(node.tasks().front(), [&](const Message& m) { sent.push_back(m); });
  CHECK(std::ranges::count_if(sent, [](const Message& own) { return own.route.is_multicast(); }) == 3);
}

TEST_CASE("nodes that differ only by a shift share their code") {
  // An odd ring has no opposite node, for which neighbours would choose different ways.
  const auto distinct_codes = [](const std::string& grid) {
    const System system = small_system();
    const Config config = resolve_for_machine(small_config({"machine.torus=3x3x3", "method.grid=" + grid}), system);
    LayoutConfig layout(Layout::batched);
    layout.spread_tasks = 2;
    const Schedule schedule = compile(plan_for(config, system), Torus(config.machine.torus), layout);
    std::set<const NodeCode*> codes;
    for (const NodeProgram& node : schedule.program->nodes) codes.insert(node.code.get());
    return codes.size();
  };
  CHECK(distinct_codes("24x24x24") < 27);
  CHECK(distinct_codes("24x24x24") < distinct_codes("25x25x25"));
}

TEST_CASE("the bits of each variant of the u-series depend on neither torus nor layout") {
  const Settings variant = GENERATE(Settings{"method.axis_order=rotated"}, Settings{"method.wide.cells=4x2x3"},
                                    Settings{"method.wide.coarsening=2x1x3"});
  const System system = scattered_charges(200, {17, 19, 18}, 2);
  std::set<std::string> digests;
  for (const Settings& machine :
       std::vector<Settings>{{"machine.torus=1x1x1"},
                             {"machine.torus=4x2x3", "method.layout=local"},
                             {"machine.torus=5x3x2", "method.layout=streamed", "method.schedule.line_tasks=2",
                              "method.schedule.halo_sum=folded"}}) {
    CAPTURE(variant, machine);
    const Result result = run_on(system, variant + machine +
                                             Settings{"method.cutoff=7", "method.base=1.7", "method.grid=16x16x18",
                                                      "method.tap_tolerance=1e-3"});
    CHECK(first_failure(result).empty());
    CHECK(*result.accuracy->errors.arithmetic < 1e-4);
    digests.insert(result.bits->digest);
  }
  CHECK(digests.size() == 1);
}

}  // namespace
}  // namespace farsim::test
