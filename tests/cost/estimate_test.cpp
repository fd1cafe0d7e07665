#include <algorithm>
#include <catch2/catch.hpp>

#include "compare/compare.hpp"
#include "cost/node_cost.hpp"
#include "evaluation/silicon_fields.hpp"
#include "settings/load.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"
#include "verify/synthesis_suites.hpp"

namespace farsim::test {
namespace {

/// The output of `farsim synth --suite validation --json`.
Measurements validation() { return parse_measurements(read_text(source_dir() / "tests/cost/validation.json")); }

double gates_of(const char* block, const Config& config) {
  return static_cast<double>(estimate_cost(block_kind_named(block).shape(config)).logic_gates);
}

TEST_CASE("at widths that it was not fitted to, the estimate is within 15% of synthesis") {
  const Measurements measured = validation();
  REQUIRE(measured.blocks.size() == 14);
  for (const MeasuredBlock& block : measured.blocks) {
    CAPTURE(block.shape.kind->name, block.logic_gates);
    for (const MeasuredBlock& fitted : calibration().blocks) REQUIRE(fitted.shape.parameters != block.shape.parameters);
    CHECK(estimate_cost(block.shape).logic_gates == Approx(block.logic_gates).epsilon(0.15));
    CHECK(estimate_cost(block.shape).memory_bits == block.memory_bits);
  }
}

TEST_CASE("the recorded syntheses are of the suites as they stand") {
  const auto check = [](const Measurements& measured, const std::vector<Config>& suite) {
    REQUIRE(measured.blocks.size() == 7 * suite.size());
    for (std::size_t i = 0; i < measured.blocks.size(); ++i) {
      const BlockShape& shape = measured.blocks[i].shape;
      CHECK(shape.parameters == shape.kind->shape(suite[i / 7]).parameters);
    }
  };
  check(calibration(), calibration_suite());
  check(validation(), validation_suite());
}

TEST_CASE("at the default depths, the recorded units are within 32 FO4") {
  const Config config = default_config();
  for (const char* name : {"table", "spread", "convolution", "fft", "interpolate"}) {
    CAPTURE(name);
    const BlockShape shape = block_kind_named(name).shape(with_one_slice(config));
    const auto recorded = std::ranges::find_if(
        calibration().blocks, [&](const MeasuredBlock& block) { return block.shape.parameters == shape.parameters; });
    REQUIRE(recorded != calibration().blocks.end());
    CHECK(recorded->period_fo4 <= 32);
  }
}

TEST_CASE("each stage past a unit's least depth costs gates, and a depth below it saves none") {
  const auto [name, least] = GENERATE(
      table<const char*, int>({{"table", 2}, {"spread", 8}, {"convolution", 5}, {"fft", 4}, {"interpolate", 18}}));
  const auto gates_at = [block = name](int depth) {
    return gates_of(block, config_with({std::string("machine.") + block + ".depth=" + std::to_string(depth)}));
  };
  CHECK(gates_at(1) == gates_at(least));
  for (int depth = least; depth < least + 6; ++depth) CHECK(gates_at(depth + 1) > gates_at(depth));
}

TEST_CASE("the fit finds the prices that its blocks were made with") {
  const Prices prices{7, 11, 4, 3, 5};
  std::vector<MeasuredBlock> blocks = calibration().blocks;
  for (MeasuredBlock& block : blocks) block.logic_gates = estimate_cost(block.shape, prices).logic_gates;
  const Prices fitted = fit_prices(blocks);
  for (std::size_t i = 0; i < kElements; ++i) CHECK(fitted[i] == Approx(prices[i]).epsilon(0.01));
}

TEST_CASE("a run pays for the units that it uses, and for a router only on a torus") {
  const auto cost_with = [](const std::string& setting) { return run_small({setting}, timing_only()).cost(); };
  const auto has = [](const NodeCost& cost, const char* block) {
    return cost.blocks.contains(block) && cost.blocks.at(block).logic_gates > 0;
  };
  const NodeCost convolution = cost_with("method.solver=convolution");
  const NodeCost fft = cost_with("method.solver=fft");
  CHECK(has(convolution, "convolution"));
  CHECK_FALSE(has(convolution, "fft"));
  CHECK(has(fft, "fft"));
  CHECK_FALSE(has(fft, "convolution"));
  CHECK(has(fft, "router"));
  CHECK_FALSE(has(cost_with("machine.torus=1x1x1"), "router"));
  CHECK(cost_with("precision.grid_bits=20").logic_gates() < convolution.logic_gates());
}

TEST_CASE("the weight tables are paid for in their units, and not again as the run's data") {
  const auto cost_with = [](const std::string& setting) { return run_small({setting}, timing_only()).cost(); };
  const NodeCost coarse = cost_with("precision.table_segment_bits=3");
  const NodeCost fine = cost_with("precision.table_segment_bits=6");
  CHECK(fine.memory_bits() > coarse.memory_bits());
  CHECK(fine.data_bits == coarse.data_bits);
}

TEST_CASE("equal area sizes the unit that the user left open, to within a lane") {
  const std::string setting = GENERATE("machine.convolution.multipliers=512", "machine.fft.multipliers=512");
  Config config = config_with({setting});
  CHECK(equalize_units(config, EqualBudget::area).empty());
  const MachineConfig& machine = config.machine;
  CHECK((setting.starts_with("machine.fft") ? machine.units.of<FftConfig>().multipliers
                                            : machine.units.of<ConvolutionConfig>().multipliers) == 512);
  CHECK(machine.units.of<FftConfig>().multipliers != machine.units.of<ConvolutionConfig>().multipliers);
  const Settings sizes{
      "machine.convolution.multipliers=" + std::to_string(machine.units.of<ConvolutionConfig>().multipliers),
      "machine.fft.multipliers=" + std::to_string(machine.units.of<FftConfig>().multipliers)};
  const auto mm2_by = [&](const std::string& solver) {
    return silicon_of(run_small(sizes + Settings{"method.solver=" + solver}, timing_only())).mm2;
  };
  CHECK(mm2_by("convolution") == Approx(mm2_by("fft")).margin(0.05));  // Half a lane of the FFT.
}

}  // namespace
}  // namespace farsim::test
