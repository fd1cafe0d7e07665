// What an engineer is told when RTL and model differ.

#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "few_lanes.hpp"
#include "support/paths.hpp"

namespace farsim {
namespace {

using Catch::Contains;

RtlSources truncating_sources() { return RtlSources::current().edited("rounded_product.sv", " | Half", ""); }

BlockReport check_table(const RtlSources& sources, const std::filesystem::path& waveform_folder) {
  CosimOptions options;
  options.seed = 42;
  options.vectors = 1;
  options.waveform_folder = waveform_folder;
  return cosimulate(test::block_named("table"), default_config(), sources, options);
}

TEST_CASE("a mismatch gives the vector, both values, the seed and a waveform") {
  const test::ScratchDir scratch;
  const BlockReport report = check_table(truncating_sources(), scratch.path() / "new folder");
  CHECK(report.mismatches > 0);
  REQUIRE(report.failures.size() == 3);
  CHECK_THAT(
      report.failures[0],
      Catch::Matches(R"(mismatch: RTL -?\d+, golden -?\d+, for .*lane \d in cycle \d+.* point \d+, fraction \d+)"));
  CHECK_THAT(report.failures[1], Contains("--seed 42"));
  CHECK_THAT(report.failures[2], Catch::EndsWith(report.waveform));
  CHECK_THAT(read_text(report.waveform),
             Contains("out_weights_o") && Contains("$enddefinitions") && Contains("\n#100\n"));
  CHECK(check_table(truncating_sources(), {}).failures[0] == report.failures[0]);
}

TEST_CASE("a mismatch that shows only in memory names the cycle, the lane and the operands of its write") {
  const auto first_finding = [](const std::string& block, const RtlSources& sources) {
    return compare_timing(test::block_named(block), test::few_lanes_with(test::kNarrowWidths), sources).failures.at(0);
  };
  const RtlSources sound = RtlSources::current();
  // The first task has one output of one tap, and its fifth cycle is number 4.
  CHECK_THAT(first_finding("convolution", sound.edited("convolution_lane.sv", "live_i ? tap_i", "live_i ? ~tap_i")),
             Catch::Matches(R"(.* written in cycle 4 by lane 0, .*: -?\d+ \* \(-?\d+ \+ 0\); .*)"));
  CHECK_THAT(first_finding("fft", sound.edited("fft_lane.sv", "gain ? x1_re", "gain ? x1_im")),
             Catch::Matches(R"(.* in cycle \d+ by lane 0, as \w+.* x\d \(-?\d+, -?\d+\).* factor .*)"));
  CHECK_THAT(first_finding("receiver", sound.edited("receiver.sv", "DataBits'(data)", "~DataBits'(data)")),
             Catch::Matches(R"(.*address \d+ for counter \d+ in cycle \d+, of message .*)"));
}

TEST_CASE("a mismatch is reported even if its waveform cannot be written") {
  const test::ScratchDir scratch;
  const BlockReport report = check_table(truncating_sources(), scratch.write("a file", ""));
  REQUIRE(report.failures.size() == 3);
  CHECK_THAT(report.failures[0], Contains("mismatch"));
  CHECK_THAT(report.failures[2], Contains("no waveform"));
  CHECK(report.waveform.empty());
}

TEST_CASE("a model that is shallower than any RTL is told the key and the value that mend it") {
  for (const std::string name : {"table", "spread", "convolution", "fft", "interpolate"}) {
    const Block& block = test::block_named(name);
    const BlockReport report =
        compare_timing(block, test::few_lanes_with({"machine." + name + ".depth=1"}), RtlSources::current());
    CHECK(report.mismatches == 0);
    REQUIRE_FALSE(report.passed());
    const std::string advice = report.failures[0].substr(report.failures[0].find("set ") + 4);
    CHECK_THAT(advice, Catch::StartsWith("machine." + name + ".depth = "));
    CHECK(compare_timing(block, test::few_lanes_with({advice}), RtlSources::current()).passed());
  }
}

TEST_CASE("RTL that does not compile is refused with Verilator's words") {
  const RtlSources broken = RtlSources::current().edited("multiply_add.sv", "+ addend_i;", "+ ;");
  CHECK_THROWS_WITH(check_table(broken, {}), Contains("multiply_add.sv:") && Contains("syntax error"));
}

TEST_CASE("more lanes than can be built are refused with their key") {
  for (const std::string key : {"machine.spread.pipelines", "machine.interpolate.pipelines",
                                "machine.convolution.multipliers", "machine.fft.multipliers"}) {
    const Block& block = test::block_named(key.substr(8, key.rfind('.') - 8));
    CHECK_THROWS_WITH(block.design(test::config_with({key + "=100000"})), Contains(key));
  }
}

TEST_CASE("an unknown block is refused with the valid names") {
  CHECK_THROWS_WITH(blocks_named({"fft", "ftt"}), Contains("\"ftt\"") && Contains("router, or all"));
}

TEST_CASE("a unit whose table is too shallow is told the table's key") {
  const Config config = test::few_lanes_with({"machine.table.depth=1"});
  const BlockReport report = compare_timing(test::block_named("spread"), config, RtlSources::current());
  REQUIRE_FALSE(report.passed());
  CHECK_THAT(report.failures[0], Catch::EndsWith("set machine.table.depth = 2"));
}

TEST_CASE("RTL with a stage too many is not told a depth, which would deepen it too") {
  const RtlSources slow = RtlSources::current()
                              .edited("table_evaluator.sv", "2 * Degree + Depth;", "2 * Degree + Depth + 1;")
                              .edited("table_evaluator.sv", "(Depth - 1)", "(Depth)");
  const BlockReport report = compare_timing(test::block_named("table"), default_config(), slow);
  CHECK(report.mismatches == 0);
  REQUIRE_FALSE(report.passed());
  CHECK_THAT(report.failures[0], Contains("stages add up to its Depth") && !Contains("set machine"));
}

TEST_CASE("a slower receiver is told that no key mends it") {
  const RtlSources slow = RtlSources::current().edited("receiver.sv", "assign takes          = has_room &&",
                                                       "logic rests_q; always_ff @(posedge clk_i) rests_q <= rst_ni && "
                                                       "|packet_ready_o; assign takes = !rests_q && has_room &&");
  const BlockReport report = compare_timing(test::block_named("receiver"), test::few_lanes_with({}), slow);
  CHECK(report.mismatches == 0);
  CHECK_THAT(report.failures.at(0), Catch::StartsWith("initiation interval") && !Contains("machine."));
}

}  // namespace
}  // namespace farsim
