#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "core/random.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "runtime/layouts.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

std::string one_of(Random& random, const Settings& choices) {
  return choices[random.between(0, static_cast<int>(choices.size()) - 1)];
}

const Settings kFftLayouts{"rings",   "pencils", "half",    "quarter", "plane",   "slabs",   "single",
                           "gather5", "gather5", "gather4", "gather4", "gather3", "gather3", "auto"};

Settings random_schedule(Random& random) {
  const Settings halos{"direct", "axes", "folded"};
  return {"method.schedule.halo_sum=" + one_of(random, halos), "method.schedule.halo_copy=" + one_of(random, halos),
          "method.schedule.line_tasks=" + one_of(random, {"1", "2", "5"}),
          "method.schedule.spread_tasks=" + one_of(random, {"1", "2", "5"})};
}

Settings random_method(Random& random) {
  const auto side = [&] { return one_of(random, {"8", "9", "10", "12", "15", "16"}); };
  const Settings grid{fmt::format("method.grid={}x{}x{}", side(), side(), side()), "method.cutoff=8"};
  const Settings by_fft{"method.layout=" + one_of(random, kFftLayouts),
                        "method.schedule.axis=" + one_of(random, {"x", "y", "z"}),
                        "method.mode_tolerance=" + one_of(random, {"0", "1e-3", "0.1"})};
  const std::string by_lines = "method.layout=" + one_of(random, {"streamed", "batched", "local", "auto"});
  const std::string support = fmt::format("method.spread.support={}", random.between(4, 9));
  const Settings of_useries{"method.spread.window=" + one_of(random, {"gaussian", "kaiser"}),
                            "method.axis_order=" + one_of(random, {"same", "rotated"})};
  const Settings narrow_terms{support, by_lines, "method.base=1.6",
                              "method.tap_tolerance=" + one_of(random, {"0.3", "1e-2", "1e-5"}),
                              fmt::format("method.wide.order={}", random.between(3, 6))};
  const auto three = [&](const Settings& sides) {
    return fmt::format("{}x{}x{}", one_of(random, sides), one_of(random, sides), one_of(random, sides));
  };
  switch (random.between(0, 11)) {
    case 0:
      return grid + Settings{"method.name=spme", support} + by_fft;
    case 1:
      return grid + Settings{"method.name=kgse", support} + by_fft;
    case 2:
      return {"method.name=msm", "method.grid=8x16x8", "method.cutoff=6", by_lines};
    case 3:
      return of_useries + Settings{"method.solver=multilevel", "method.grid=16x16x16", support, by_lines};
    case 4:
    case 5:
      return grid + Settings{"method.solver=fft", support} + by_fft;
    case 6:
    case 7:
      return of_useries + narrow_terms +
             Settings{"method.grid=" + three({"12", "15", "16"}), "method.cutoff=8",
                      "method.wide.cells=" + three({"2", "3", "4", "5"})};
    case 8:
      return of_useries + narrow_terms +
             Settings{"method.grid=12x12x12", "method.cutoff=8", "method.wide.coarsening=" + three({"1", "2", "3"})};
    default:
      return grid + of_useries +
             Settings{support, by_lines, fmt::format("method.tap_tolerance=1e-{}", random.between(1, 8))};
  }
}

Settings random_hardware(Random& random) {
  Settings settings{
      fmt::format("machine.torus={}x{}x{}", random.between(1, 5), random.between(1, 5), random.between(1, 5))};
  const auto draw = [&](const char* key, int low, int high) {
    const int value = random.between(low, high);
    settings.push_back(fmt::format("{}={}", key, value));
    return value;
  };
  const int packet = draw("machine.link.header_bytes", 0, 12) + draw("machine.link.payload_bytes", 8, 40);
  draw("machine.link.buffer_bytes", packet, 4 * packet);
  draw("machine.link.hop_ns", 1, 60);
  draw("machine.link.gbps", 5, 300);
  draw("machine.endpoint_ns", 0, 40);
  draw("machine.task_ns", 0, 3);
  draw("machine.convolution.multipliers", 1, 100);
  draw("machine.fft.multipliers", 1, 100);
  draw("precision.position_bits", 8, 30);
  draw("precision.charge_bits", 6, 32);
  draw("precision.weight_bits", 6, 40);
  draw("precision.grid_bits", 12, 48);
  draw("precision.kernel_bits", 6, 40);
  draw("precision.twiddle_bits", 8, 40);
  draw("precision.force_bits", 8, 48);
  draw("precision.headroom_bits", 0, 7);
  settings.push_back("machine.link.background_load=" + one_of(random, {"0", "0", "0.4"}));
  return settings;
}

TEST_CASE("on random systems, methods, tori, buffers and widths, the machine gives the golden model's bits") {
  const int seed = GENERATE(range(1, 161));
  Random random(seed);
  const Vec3 lengths{random.uniform(12, 16), random.uniform(12, 16), random.uniform(12, 16)};
  System system = scattered_charges(random.between(1, 150), lengths, random.bits());
  if (seed % 3 == 0) {  // Unevenly filled.
    for (Vec3& position : system.positions) position[seed % 2] *= 0.3;
  }
  const Settings method = random_method(random);
  const Settings hardware = random_hardware(random);
  const Settings settings = method + hardware + random_schedule(random);
  CAPTURE(seed, settings);

  const Result full = run_on(system, settings);
  CHECK(full.bits->words_compared > 4 * full.system.atoms);
  CHECK(full.bits->mismatches == 0);

  const Result timed = run_on(system, settings, timing_only());
  CHECK(section_of(timed, "timing") == section_of(full, "timing"));
  CHECK(section_of(timed, "traffic") == section_of(full, "traffic"));

  const RunRecord& record = full.machine->record;
  Time reached{};
  for (const PathStep& step : record.critical_path) {
    REQUIRE(step.start == reached);
    REQUIRE(step.end >= step.start);
    reached = step.end;
  }
  CHECK(reached == record.total);
  CHECK(full.machine->bound.distance <= record.total);
  CHECK(full.machine->bound.bisection <= record.total);
  const MethodConfig& used = full.config.method;
  // Short taps need not join every pair of charges.
  if (used.solver == Solver::fft) CHECK(full.machine->bound_for_any_program <= record.total);
  CHECK(record.memory_bits * product(full.config.machine.torus) >=
        least_arrays(used.solver, 1) * product(*used.grid) * full.config.precision.grid_bits);
}

TEST_CASE("two sets of positions on one device give the digests and times of two fresh runs") {
  const Settings settings{GENERATE("method.layout=streamed", "method.solver=fft"), "machine.torus=3x2x4",
                          "machine.link.background_load=0.3"};
  const System first = scattered_charges(100, {13, 14, 15}, 1);
  System second = first;
  second.positions = scattered_charges(100, {4, 14, 15}, 2).positions;

  const Config config = run_on(first, settings, timing_only()).config;
  const Plan plan = plan_for(config, first);
  MachineSession session(config.machine, plan, config.method.layout, {});
  std::vector<std::string> digests;
  for (const System* system : std::vector<const System*>{&first, &second, &first}) {
    const MachineRun again = session.run(quantize_atoms(plan, system->positions, system->charges));
    ReferenceForces reference(*system);
    const Result fresh = evaluate_on_machine(config, reference);
    digests.push_back(digest_of(again.results));
    CHECK(digests.back() == fresh.bits->digest);
    CHECK(again.record.total == fresh.machine->record.total);
    CHECK(again.record.counter_done == fresh.machine->record.counter_done);
    CHECK(again.record.bytes == fresh.machine->record.bytes);
  }
  CHECK(digests[0] != digests[1]);
}

}  // namespace
}  // namespace farsim::test
