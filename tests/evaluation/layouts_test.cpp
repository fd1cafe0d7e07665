#include <catch2/catch.hpp>

#include "golden/convert.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

const Settings kFft{"method.solver=fft"};
const Settings kFolded{"method.schedule.halo_sum=folded", "method.schedule.halo_copy=folded"};

const RunRecord& record_of(const Result& result) { return result.machine->record; }

TEST_CASE("folded halos save their hops and their endpoints") {
  // A block is 3 points wide and a cover 6, so a halo goes one hop along each axis. A ring of 4 takes two hops.
  const auto [layout, options, hops, exchanges] = GENERATE(table<std::string, Settings, int, int>({
      {"plane", {}, 3 + 12 + 3, 8},
      {"plane", {"method.schedule.halo_sum=axes", "method.schedule.halo_copy=axes"}, 3 + 12 + 3, 12},
      {"plane", kFolded, 2 + 12 + 2, 6},
      {"gather5", {}, 3 + 10 + 2, 7},
      {"gather4", kFolded, 2 + 8, 5},
      {"gather3", kFolded, 2 + 6, 4},
  }));
  CAPTURE(layout, options);
  const Settings design{"machine.torus=4x4x4", "method.grid=12x12x12", "method.spread.support=4",
                        "method.layout=" + layout, "machine.link.hop_ns=1000"};
  const Result result = run_small(kFft + design + options, timing_only());
  CHECK(to_ns(result.machine->bound.distance) ==
        Approx(1000 * hops + 2 * result.config.machine.endpoint_ns * exchanges));
}

TEST_CASE("pencils that narrow along a short ring leave more nodes at work") {
  const Settings design{"machine.torus=8x4x2", "method.grid=16x16x16", "method.layout=plane", "machine.link.gbps=5"};
  const auto along = [&](const std::string& axis) {
    return total_ns(run_small(kFft + design + Settings{"method.schedule.axis=" + axis}, timing_only()));
  };
  CHECK(along("z") < along("x"));
}

TEST_CASE("with several tasks, messages leave while their stage still computes") {
  const auto [key, stage] = GENERATE(table<std::string, std::string>(
      {{"line_tasks", "transform along x to spectrum after x"}, {"spread_tasks", "spread"}}));
  const Settings design{"method.grid=16x16x16", "method.layout=pencils", "machine.fft.multipliers=4"};
  for (const int tasks : {1, 4}) {
    const Result result = run_small(kFft + design + Settings{"method.schedule." + key + "=" + std::to_string(tasks)});
    const std::vector<StageRecord>& stages = record_of(result).stages;
    const auto work = std::ranges::find(stages, stage, [](const StageRecord& own) { return own.stage.name; });
    REQUIRE(work != stages.end());
    const Time first_message = std::next(work)->start;
    CHECK((first_message - work->start < (work->end - work->start) / 2) == (tasks > 1));
    CHECK(result.bits->mismatches == 0);
  }
}

TEST_CASE("negligible modes are neither sent nor transformed, and their loss is part of the mesh's error") {
  const Settings method{"method.name=spme", "method.sigma=1.5", "method.spread.support=8",
                        GENERATE("method.grid=24x24x24", "method.grid=25x20x27")};
  const Settings layout{"machine.torus=3x2x4", GENERATE("method.layout=pencils", "method.layout=gather4")};
  const Settings pruning{"method.mode_tolerance=1e-3"};
  const Result whole = run_small(method + layout);
  const Result pruned = run_small(method + layout + pruning);
  CHECK(first_failure(pruned).empty());
  CHECK(record_of(pruned).bytes < record_of(whole).bytes);
  CHECK(record_of(pruned).multiplies_in(Phase::grid) < record_of(whole).multiplies_in(Phase::grid));
  CHECK(*pruned.accuracy->errors.arithmetic < 1e-6);
  CHECK(pruned.accuracy->errors.decomposition == whole.accuracy->errors.decomposition);
  CHECK(*pruned.accuracy->errors.mesh > 10 * *whole.accuracy->errors.mesh);
  CHECK(*pruned.accuracy->errors.mesh < 3e-3);  // Of the order of the tolerance.
  CHECK(pruned.bits->digest != whole.bits->digest);
  CHECK(pruned.bits->digest == run_small(method + pruning + Settings{"machine.torus=1x1x1"}).bits->digest);
}

TEST_CASE("the automatic layout comes within 3% of timing every layout with every pair of halos") {
  const Settings machine =
      GENERATE(Settings{"machine.torus=4x4x4"}, Settings{"machine.torus=4x4x4", "machine.link.gbps=5"},
               Settings{"machine.torus=6x3x2", "machine.fft.multipliers=8"});
  CAPTURE(machine);
  const System system = small_system();
  const Config config = resolve_for_machine(small_config(kFft + machine), system);
  const Plan plan = plan_for(config, system);
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  MachineSession session(config.machine, plan, Layout::automatic, atoms);
  const double chosen = to_ns(session.run(atoms, timing_only()).record.total);

  std::vector<LayoutConfig> all;
  using enum Layout;
  for (const Layout kind : {rings, pencils, half, plane, slabs, single, gather5, gather4, gather3}) {
    for (const Halo sum : {Halo::direct, Halo::folded}) {
      for (const Halo copy : {Halo::direct, Halo::folded}) {
        LayoutConfig& layout = all.emplace_back(kind);
        layout.halo_sum = sum;
        layout.halo_copy = copy;
      }
    }
  }
  session.choose_among(all, atoms);
  CHECK(chosen <= 1.03 * to_ns(session.run(atoms, timing_only()).record.total));
}

TEST_CASE("the automatic layout keeps the options that the user set, and its result's config repeats the run") {
  const Result chosen =
      run_small(kFft + Settings{"machine.torus=4x4x4", "method.schedule.halo_sum=axes"}, timing_only());
  CHECK(chosen.config.method.layout.halo_sum == Halo::axes);
  RunOptions options;
  options.machine = timing_only();
  CHECK(total_ns(run_config(chosen.config, options)) == total_ns(chosen));
}

TEST_CASE("the bound for any program grows by the hops between the farthest nodes that hold atoms") {
  System system = scattered_charges(2, {16, 16, 16}, 1);
  const auto [far, hops] = GENERATE(table<Vec3, int>({{{9, 9, 9}, 6}, {{13, 1, 9}, 3}, {{2, 3, 1}, 0}}));
  system.positions = {{1, 1, 1}, far};
  const auto bound = [&](const std::string& setting) {
    const Settings design{"machine.torus=4x4x4", "method.cutoff=7", "method.layout=streamed", setting};
    return to_ns(run_on(system, design, timing_only()).machine->bound_for_any_program);
  };
  CHECK(bound("machine.link.hop_ns=140") - bound("machine.link.hop_ns=40") == Approx(100 * hops));
  CHECK(bound("machine.endpoint_ns=130") - bound("machine.endpoint_ns=30") == Approx(hops > 0 ? 200 : 0));
  CHECK(bound("machine.spread.pipelines=1") > bound("machine.spread.pipelines=64"));
}

}  // namespace
}  // namespace farsim::test
