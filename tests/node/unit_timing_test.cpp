// The models' cycles against counts made by hand. tests/cosim compares them with the RTL.

#include <catch2/catch.hpp>

#include "golden/fft_passes.hpp"
#include "settings/load.hpp"
#include "units/convolution/timing.hpp"
#include "units/fft/timing.hpp"
#include "units/stencil/stencil.hpp"

namespace farsim {
namespace {

Box cube(int side) { return {{}, {side, side, side}}; }

TEST_CASE("a full pipeline takes one atom-gridpoint pair a cycle") {
  WeightTable table;
  table.support = 8;
  table.degree = 3;
  const int pipelines = GENERATE(1, 8, 64, 256);
  const auto cycles = [&](int atoms) { return pipeline_cycles({pipelines, 8, 8}, {2}, atoms, table).latency; };
  CHECK(cycles(2 * 640) - cycles(640) == 640 * 512 / pipelines);
}

TEST_CASE("at a small support an engine waits for its weights, and not for its rows") {
  WeightTable table;
  table.support = 2;
  const auto cycles = [&](int atoms) { return pipeline_cycles({8, 8, 8}, {2}, atoms, table).latency; };
  CHECK(cycles(11) - cycles(1) == 10 * 3 * 2);
}

TEST_CASE("a convolution takes a multiply for each output and symmetric pair of taps") {
  ConvolutionKernel kernel;
  kernel.rows = {{{}, std::vector<Word>(12, 1)}};
  const UnitCycles large = convolution_cycles({64, 5}, kernel, cube(8), {0, 12});
  CHECK(large.busy == 512 * 12 / 64);
  CHECK(large.latency == large.busy + 4);
  CHECK(convolution_cycles({64, 5}, kernel, cube(8), {4, 12}).busy == 512 * 8 / 64);
  // With fewer outputs than multipliers, the others idle.
  CHECK(convolution_cycles({256, 5}, kernel, cube(4), {0, 12}).busy == 12);
}

TEST_CASE("a radix-2 transform takes n/2 butterflies a pass, and drains after each") {
  TransformKernel kernel = empty_transform(0, 32, default_config().precision);
  kernel.pass_lists = {butterflies(32, false)};
  const Box eight_lines{{}, {64, 8, 1}};
  CHECK(transform_cycles({16, 4, {2}}, kernel, eight_lines).latency == 5 * (8 * 16 / 4 + 3));
  // One multiplier takes four turns at each butterfly.
  CHECK(transform_cycles({1, 4, {2}}, kernel, eight_lines).latency == 4 * 5 * (8 * 16 + 3));
}

TEST_CASE("more multipliers never make a convolution slower") {
  ConvolutionKernel kernel;
  kernel.rows = {{{}, std::vector<Word>(GENERATE(1, 5, 17), 1)}};
  const Box outputs = cube(GENERATE(1, 3, 4));
  std::vector<Cycles> cycles;
  for (int multipliers = 1; multipliers <= 300; ++multipliers)
    cycles.push_back(convolution_cycles({multipliers, 5}, kernel, outputs, {0, 17}).busy);
  CHECK(std::is_sorted(cycles.rbegin(), cycles.rend()));
}

}  // namespace
}  // namespace farsim
