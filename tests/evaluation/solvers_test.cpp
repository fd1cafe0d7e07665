#include <catch2/catch.hpp>

#include "compare/compare.hpp"
#include "support/runs/runs.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

/// The taps of the wide terms go half way round each ring of 8.
const Settings kOn512Nodes{"machine.torus=8x8x8", "method.grid=16x16x16", "method.spread.support=4"};

const Settings kAmple{"machine.link.gbps=1e7",
                      "machine.link.buffer_bytes=1000000",
                      "machine.packet_ns=0",
                      "machine.convolution.multipliers=1000000",
                      "machine.fft.multipliers=1000000",
                      "machine.memory_bytes_per_cycle=100000000"};

TEST_CASE("with all else ample, the grid time grows by the hop count for each ns of hop latency") {
  const auto [solver, layout, rounds, hops] = GENERATE(table<std::string, std::string, int, int>({
      {"convolution", "streamed", 3, 12},
      {"convolution", "batched", 3, 12},
      {"fft", "plane", 6, 24},
      {"fft", "gather5", 5, 20},
      {"fft", "gather4", 4, 16},
      {"fft", "gather3", 3, 12},
      {"fft", "pencils", 6, 0},
      {"fft", "rings", 6, 0},
  }));
  const Settings settings = kOn512Nodes + kAmple + Settings{"method.solver=" + solver, "method.layout=" + layout};
  CAPTURE(solver, layout);
  const Result slow = run_small(settings + Settings{"machine.link.hop_ns=1000"}, timing_only());
  const Result slower = run_small(settings + Settings{"machine.link.hop_ns=2000"}, timing_only());
  const ChainDepth& depth = slow.machine->record.depth;
  CHECK(depth.rounds == rounds);
  // Each round of a ring of 8 takes 4 hops at least.
  CHECK(depth.hops >= 4 * rounds);
  if (hops > 0) CHECK(depth.hops == hops);
  CHECK((grid_ns(slower) - grid_ns(slow)) / 1000 == Approx(depth.hops).epsilon(1e-3));
}

Comparison compared(const Settings& settings, EqualBudget budget = EqualBudget::multipliers) {
  const System system = small_system();
  ReferenceForces reference(system);
  return compare_solvers(small_config(settings), reference, budget, timing_only());
}

TEST_CASE("slow hops favour the convolution, and slow links the FFT") {
  const Settings base{"machine.torus=4x4x4", "method.grid=24x24x24", "method.terms=4"};
  const Comparison slow_hops = compared(base + Settings{"machine.link.hop_ns=1000"});
  CHECK(total_ns(slow_hops.runs[0].result) < total_ns(slow_hops.runs[1].result));
  CHECK_THAT(slow_hops.pairs.at(0).verdict(), Contains("The convolution has the lower total time"));

  const Comparison slow_links = compared(base + Settings{"machine.link.hop_ns=1", "machine.link.gbps=2"});
  CHECK(slow_links.runs[1].label == "fft");
  CHECK(total_ns(slow_links.runs[1].result) < total_ns(slow_links.runs[0].result));
  CHECK_THAT(slow_links.verdict, Contains("The fft"));
}

const Result& run_named(const Comparison& comparison, const std::string& label) {
  return comparison.runs.at(std::ranges::find(comparison.runs, label, &LabelledResult::label) - comparison.runs.begin())
      .result;
}

TEST_CASE("the classic FFT is the fastest of six rounds, and the best pair is no slower than the classic one") {
  const Settings base{"machine.torus=4x4x4", GENERATE("machine.endpoint_ns=3000", "machine.link.gbps=2")};
  const Comparison comparison = compared(base);
  REQUIRE(comparison.pairs.size() == 2);
  const RunPair& classic = comparison.pairs[0];
  const RunPair& best = comparison.pairs[1];
  CHECK(run_named(comparison, classic.convolution.label).machine->record.depth.rounds == 3);
  CHECK(run_named(comparison, classic.fft.label).machine->record.depth.rounds == 6);
  double least = 1e300;
  for (const std::string layout : {"rings", "pencils", "half", "quarter", "plane"}) {
    const Settings named{"method.solver=fft", "method.layout=" + layout};
    least = std::min(least, total_ns(run_small(base + named, timing_only())));
  }
  CHECK(total_ns(run_named(comparison, classic.fft.label)) == least);
  CHECK(total_ns(run_named(comparison, best.fft.label)) < least);
  CHECK(total_ns(run_named(comparison, best.convolution.label)) <=
        total_ns(run_named(comparison, classic.convolution.label)));
  CHECK(comparison.verdict == best.verdict());
}

TEST_CASE("a layout that the user names runs beside the classic pair") {
  const Comparison comparison = compared({"method.layout=gather5"});
  CHECK(comparison.runs.at(1).result.machine->record.depth.rounds == 6);
  CHECK(comparison.pairs.at(1).fft.label == "fft-gather5");
  CHECK(run_named(comparison, "fft-gather5").machine->record.depth.rounds == 5);
}

TEST_CASE("both solvers get the same multipliers, with a warning if that overrides the user") {
  CHECK(compared({"machine.convolution.multipliers=48"})
            .runs[1]
            .result.config.machine.units.of<FftConfig>()
            .multipliers == 48);
  CHECK(compared({"machine.fft.multipliers=48"})
            .runs[0]
            .result.config.machine.units.of<ConvolutionConfig>()
            .multipliers == 48);
  const Settings both{"machine.convolution.multipliers=48", "machine.fft.multipliers=8"};
  CHECK_THAT(compared(both).warnings.at(0), Contains("machine.fft.multipliers is 48"));
  CHECK(compared(both, EqualBudget::none).runs[1].result.config.machine.units.of<FftConfig>().multipliers == 8);
}

TEST_CASE("background load costs the solver that moves more bytes more time") {
  const Settings base{"machine.torus=4x4x4", "method.grid=24x24x24", "method.terms=4", "machine.link.gbps=10"};
  const Comparison idle = compared(base);
  const Comparison loaded = compared(base + Settings{"machine.link.background_load=0.6"});
  const auto delay = [&](int run) { return grid_ns(loaded.runs[run].result) - grid_ns(idle.runs[run].result); };
  REQUIRE(idle.runs[0].result.machine->record.bytes > idle.runs[1].result.machine->record.bytes);
  CHECK(delay(1) > 0);
  CHECK(delay(0) > delay(1));
}

TEST_CASE("the later methods are bit-exact, near their forces in double, and have one digest on any torus") {
  const Settings method = GENERATE(Settings{"method.name=esp"}, Settings{"method.spread.window=bspline"},
                                   Settings{"method.spread.window=midtown"}, Settings{"method.power=6"},
                                   Settings{"method.spread.window=midtown", "method.solver=fft"},
                                   Settings{"method.name=rgse", "method.cycles=3"});
  CAPTURE(method);
  const Result result = run_config(small_config(method));
  CHECK(first_failure(result).empty());
  CHECK(*result.accuracy->errors.arithmetic < 1e-5);
  CHECK(run_config(small_config(method + Settings{"machine.torus=3x1x2"})).bits->digest == result.bits->digest);
}

TEST_CASE("an engine takes a midtown stencil in 12 cycles, and a cubic B-spline's in 16") {
  const auto spread_ns = [](const std::string& window, int atoms) {
    const Config config =
        small_config({"method.spread.window=" + window, "method.spread.support=4", "machine.torus=1x1x1",
                      "machine.clock_ghz=1", "machine.spread.pipelines=4", "machine.spread.row_points=4",
                      "method.grid=16x16x16", "method.layout=streamed"});
    const System system = scattered_charges(atoms, {12, 12, 12}, 1);
    ReferenceForces reference(system);
    RunOptions options;
    options.machine = timing_only();
    return to_ns(
        evaluate_on_machine(config, reference, options).machine->phases[static_cast<std::size_t>(Phase::spread)]);
  };
  CHECK(spread_ns("midtown", 300) - spread_ns("midtown", 100) == Approx(200 * 12));
  CHECK(spread_ns("bspline", 300) - spread_ns("bspline", 100) == Approx(200 * 16));
}

}  // namespace
}  // namespace farsim::test
