#include <fmt/core.h>
#include <catch2/catch.hpp>

#include <cmath>
#include <numeric>

#include "core/errors.hpp"
#include "core/random.hpp"
#include "io/load_system.hpp"
#include "runtime/bonded_work.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

const Settings kWhole{"step.whole=true"};

double mean_ns(const Settings& settings) { return to_ns(run_small(kWhole + settings, timing_only()).machine->time()); }

/// Over all images, an atom's own among them.
std::int64_t pairs_by_brute_force(const System& system, double cutoff) {
  const Vec3 lengths = system.cell->lengths();
  Box images;
  for (int axis : kAxes) {
    images.origin[axis] = -static_cast<int>(cutoff / lengths[axis]) - 1;
    images.size[axis] = 1 - 2 * images.origin[axis];
  }
  std::int64_t ordered = 0;
  for (const Vec3& one : system.positions) {
    for (const Vec3& other : system.positions) {
      for_each_point(images, [&](const Int3& image) {
        const Vec3 shift{image[0] * lengths[0], image[1] * lengths[1], image[2] * lengths[2]};
        const double distance = norm(system.cell->minimum_image(one - other) + shift);
        ordered += distance > 0 && distance < cutoff ? 1 : 0;
      });
    }
  }
  return ordered / 2;
}

TEST_CASE("on any torus and by either import, each pair is computed once, and the bits are the same") {
  const int seed = GENERATE(range(1, 13));
  Random random(seed);
  const double cutoff = random.uniform(3, seed % 3 == 0 ? 13 : 7);
  const Settings common =
      kWhole +
      Settings{
          fmt::format("system.water_molecules={}", random.between(10, 40)), fmt::format("system.seed={}", seed),
          fmt::format("system.cell=[{},{},{}]", random.between(10, 13), random.between(10, 16), random.between(11, 22)),
          fmt::format("method.cutoff={}", cutoff), seed % 2 == 0 ? "method.name=useries" : "method.name=spme"};
  const std::int64_t pairs = pairs_by_brute_force(load_system(config_with(common).system), cutoff);
  std::set<std::string> digests;
  for (const std::string import : {"neutral_territory", "half_shell"}) {
    const Settings machine{
        fmt::format("machine.torus={}x{}x{}", random.between(1, 5), random.between(1, 4), random.between(1, 6)),
        "step.import=" + import,
        fmt::format("step.margin={}", 0.4 * random.between(0, 2)),
        fmt::format("step.overlap={}", random.between(0, 1) == 1),
        fmt::format("machine.pair.match_units={}", random.between(1, 12)),
        fmt::format("machine.link.payload_bytes={}", random.between(5, 70))};
    CAPTURE(common, machine);
    const Result result = run_config(config_with(common + machine));
    CHECK(first_failure(result).empty());
    CHECK(result.machine->step->pairs == pairs);
    CHECK(*result.accuracy->errors.arithmetic < 1e-5);
    // The energy of so few molecules may be near zero, so it is no scale for its own error.
    const Accuracy& accuracy = *result.accuracy;
    CHECK(*accuracy.errors.arithmetic_energy * std::abs(accuracy.exact_energy) < 1e-6 * std::abs(accuracy.host.self));
    digests.insert(result.bits->digest);
  }
  CHECK(digests.size() == 1);
}

TEST_CASE("a lost packet of positions or of forces stalls the step, and a wrong one is named") {
  const auto with_fault = [](PacketFault::Kind kind, std::int64_t packet) {
    MachineOptions options;
    options.fault = {kind, 1, packet};
    return run_small(kWhole + Settings{"machine.torus=2x1x1", "method.layout=streamed", "step.overlap=false"}, options);
  };
  // The node's positions come first, and then, since the far part waits for the pairs, the other node's forces.
  const auto first_force =
      std::llround(run_small(kWhole + Settings{"machine.torus=2x1x1"}, timing_only()).machine->step->imported_atoms) +
      40;
  CHECK_THROWS_WITH(with_fault(PacketFault::drop, 0), Contains("counter \"positions, leg 1\""));
  CHECK_THROWS_WITH(with_fault(PacketFault::drop, first_force), Contains("counter \"forces, leg 1\""));
  CHECK_THAT(first_failure(with_fault(PacketFault::corrupt, 0)), Contains("stage \"positions\", node (1, 0, 0)"));
  CHECK_THAT(first_failure(with_fault(PacketFault::corrupt, first_force)), Contains("stage \"near forces\""));
}

TEST_CASE("the counts of neutral territory are those published for Anton") {
  // Larson et al., HPCA 2008.
  const Settings settings{"system.water_molecules=8333", "method.cutoff=13", "method.layout=batched",
                          "step.far_every=1"};
  RunOptions options;
  options.machine = timing_only();
  const StepResults step = *run_config(config_with(kWhole + settings), options).machine->step;
  CHECK(step.stored_atoms == Approx(220).epsilon(0.1));
  CHECK(step.streamed_atoms == Approx(430).epsilon(0.1));
  CHECK(step.imported_atoms == Approx(550).epsilon(0.1));
  CHECK(static_cast<double>(step.pairs) / 512 == Approx(23'000).epsilon(0.1));
}

TEST_CASE("ethanol and water have the terms and constraints of their formulas") {
  // CH3-CH2-OH, and a water. Only the distances between excluded atoms matter.
  System system;
  system.cell = Cell::rectangular({30, 30, 30});
  system.positions = {{0, 0, 0},           {1.52, 0, 0},         {2.0, 1.34, 0},
                      {-0.36, -1.03, 0},   {-0.36, 0.51, 0.89},  {-0.36, 0.51, -0.89},
                      {1.88, -0.51, 0.89}, {1.88, -0.51, -0.89}, {2.96, 1.34, 0},
                      {9, 0, 0},           {9.96, 0, 0},         {8.76, 0.93, 0}};
  system.charges.resize(system.positions.size());
  system.excluded = {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {0, 6},  {0, 7},  {1, 2},
                     {1, 3}, {1, 4}, {1, 5}, {1, 6}, {1, 7}, {1, 8},  {2, 6},  {2, 7},
                     {2, 8}, {3, 4}, {3, 5}, {4, 5}, {6, 7}, {9, 10}, {9, 11}, {10, 11}};
  const BondedWork whole = bonded_work(system, std::vector<NodeId>(12, 0), 1);
  CHECK(whole.nodes[0].bonded.terms == 2 + 13 + 12);
  CHECK(whole.nodes[0].integration.constraints == 6 + 3);
  CHECK(whole.nodes[0].integration.items == 4);
  CHECK(std::ranges::count(whole.has_van_der_waals, false) == 2);
  CHECK(whole.imports.empty());

  const BondedWork split = bonded_work(system, std::vector<NodeId>{0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1}, 2);
  CHECK(split.nodes[0].bonded.terms + split.nodes[1].bonded.terms == 27);
  CHECK(split.imports == std::vector<std::pair<std::int32_t, NodeId>>{{1, 1}, {2, 0}, {8, 0}});
  CHECK(split.nodes[0].shared_forces == std::map<NodeId, int>{{1, 2}});
  CHECK(split.nodes[1].shared_forces == std::map<NodeId, int>{{0, 1}});
}

TEST_CASE("the timed period is the steady state, and its critical path adds up to it") {
  const Settings torus{"machine.torus=5x3x2"};
  CHECK(mean_ns(torus) == Approx(mean_ns(torus + Settings{"step.periods=8"})).epsilon(0.02));
  const MachineResults period = *run_small(kWhole + torus + Settings{"step.far_every=3"}, timing_only()).machine;
  CHECK(period.time() == period.record.total / 3);
  const auto causes = period.record.time_by_cause();
  CHECK(std::accumulate(causes.begin(), causes.end(), Time{}) == period.record.total);
  CHECK(std::accumulate(period.phases.begin(), period.phases.end(), Time{}) == period.record.total);
}

TEST_CASE("the far part is in every step that needs it, and competes with the rest") {
  const double far = total_ns(run_small({}, timing_only()));
  const double every = mean_ns({"step.far_every=1"});
  CHECK(every > far);
  // Each further step of a period adds one near step. Those beside the far step overlap with it, and so differ.
  const double three = 3 * mean_ns({"step.far_every=3"});
  const double near = 4 * mean_ns({"step.far_every=4"}) - three;
  CHECK(near < every);
  CHECK(6 * mean_ns({"step.far_every=6"}) == Approx(three + 3 * near).epsilon(0.02));
  CHECK(mean_ns({"step.overlap=false"}) > mean_ns({}));
  const Settings few{"machine.pair.pipelines=8", "machine.spread.pipelines=8", "machine.interpolate.pipelines=8"};
  CHECK(mean_ns(few + Settings{"machine.pair.spreads=true"}) > mean_ns(few));
}

TEST_CASE("one pipeline takes a cycle for each pair, and a second for van der Waals") {
  const auto cycles_a_pair = [](const std::string& forces) {
    const Settings one{"machine.torus=1x1x1",
                       "machine.pair.pipelines=1",
                       "machine.pair.match_units=32",
                       "method.cutoff=9",
                       "machine.clock_ghz=1",
                       "step.far_every=1",
                       "machine.pair.forces_per_cycle=" + forces};
    const MachineResults step = *run_small(kWhole + one, timing_only()).machine;
    return to_ns(step.phases[static_cast<std::size_t>(Phase::pairs)]) / static_cast<double>(step.step->pairs);
  };
  CHECK(cycles_a_pair("2") == Approx(1.05).margin(0.05));
  // Of water's pairs, one in nine is between two oxygens.
  CHECK(cycles_a_pair("1") / cycles_a_pair("2") == Approx(1 + 1.0 / 9).epsilon(0.01));
}

TEST_CASE("a step that cannot run is refused with its cause") {
  const Settings large{"system.water_molecules=500", "system.replicate=6x6x6", "machine.torus=4x4x4",
                       "machine.memory_kib=256"};
  CHECK_THROWS_WITH(run_config(config_with(kWhole + large)),
                    Contains("bytes of memory") && Contains("imported") && Contains("machine.memory_kib"));
  CHECK_THROWS_WITH(run_small(kWhole + Settings{"method.cutoff=1.2", "method.grid=64x64x64"}),
                    Contains("every excluded pair within method.cutoff"));

  System crowded = small_system();
  crowded.excluded.clear();
  crowded.positions[3] = crowded.positions[0] + Vec3{0.02, 0, 0};
  const Result result = run_on(crowded, kWhole);
  CHECK(result.verdict.status == Status::overflow);
  CHECK_THAT(first_failure(result), Contains("too close"));
}

}  // namespace
}  // namespace farsim::test
