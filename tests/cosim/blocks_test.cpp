#include <catch2/catch.hpp>

#include "few_lanes.hpp"
#include "verify/recordings.hpp"

namespace farsim {
namespace {

void expect_every_block_agrees(const std::vector<std::string>& settings, bool has_recordings = true) {
  const Config config = test::few_lanes_with(settings);
  const Recordings recordings = record_traces(config);
  CosimOptions options;
  options.vectors = 10'000;
  options.recordings = recordings.made;
  for (const Block* block : all_blocks()) {
    CAPTURE(block->name(), recordings.left_out);
    const BlockReport report = cosimulate(*block, config, RtlSources::current(), options);
    CHECK_THAT(report.failures, Catch::Equals(std::vector<std::string>{}));
    CHECK(report.random_vectors >= options.vectors);
    if (has_recordings) CHECK(report.recorded_vectors > 0);
    CHECK(report.latency.rtl > 0);
    // With one slot, a router's second packet waits for its neighbour, so it has no interval of its own.
    const bool has_interval = block->name() != "router" || config.machine.link.buffer_slots() > 1;
    CHECK((report.interval.rtl > 0) == has_interval);
    CHECK(report.cycles.rtl > 0);
    CAPTURE(report.coverage.missed());
    CHECK(report.coverage.percent() >= 95);
    if (has_recordings) CHECK(report.toggles.percent() >= 85);
  }
}

}  // namespace

TEST_CASE("each block has the model's bits and cycles at the default widths") { expect_every_block_agrees({}); }

TEST_CASE("each block has the model's bits and cycles at narrow widths") {
  expect_every_block_agrees(test::kNarrowWidths);
}

TEST_CASE("a block that is deeper than its least has the model's bits and cycles") {
  // Between them: each cut alone, all cuts, stages that only wait, and a longer queue of results.
  const auto [name, depths] = GENERATE(table<std::string, std::vector<std::string>>({
      {"spread", {"machine.spread.depth=12", "machine.table.depth=4"}},
      {"interpolate",
       {"machine.interpolate.depth=20", "machine.interpolate.row_points=1", "machine.interpolate.pipelines=1"}},
      {"interpolate", {"machine.interpolate.depth=27", "machine.interpolate.row_points=6", "machine.table.depth=3"}},
      {"convolution", {"machine.convolution.depth=8"}},
      {"fft", {"machine.fft.depth=5", "machine.fft.multipliers=4"}},
      {"fft", {"machine.fft.depth=6"}},
  }));
  CAPTURE(depths);
  CosimOptions options;
  options.vectors = 1000;
  const Config config = with_settings(test::few_lanes_with(test::kNarrowWidths), depths);
  CHECK_THAT(cosimulate(test::block_named(name), config, RtlSources::current(), options).failures,
             Catch::Equals(std::vector<std::string>{}));
}

TEST_CASE("each block has the model's bits and cycles at the greatest widths", "[.][extremes]") {
  expect_every_block_agrees({"precision.position_bits=30", "precision.charge_bits=32", "precision.weight_bits=40",
                             "precision.table_degree=5", "precision.table_guard_bits=8", "precision.grid_bits=48",
                             "precision.kernel_bits=40", "precision.twiddle_bits=40", "precision.table_segment_bits=7",
                             "precision.force_bits=48", "machine.spread.pipelines=1", "machine.interpolate.pipelines=1",
                             "machine.convolution.multipliers=2", "machine.fft.multipliers=4",
                             "machine.fft.radices=[2]", "machine.link.payload_bytes=256"});
}

TEST_CASE("each block has the model's bits and cycles at the least widths", "[.][extremes]") {
  expect_every_block_agrees(
      {"precision.position_bits=2", "precision.charge_bits=3", "precision.weight_bits=3", "precision.table_degree=1",
       "precision.table_guard_bits=0", "precision.grid_bits=4", "precision.kernel_bits=3", "precision.twiddle_bits=4",
       "precision.table_segment_bits=0", "precision.force_bits=4", "precision.headroom_bits=0",
       "machine.spread.pipelines=24", "machine.spread.row_points=24", "machine.interpolate.pipelines=4",
       "machine.interpolate.row_points=1", "machine.convolution.multipliers=1", "machine.fft.multipliers=1",
       "machine.fft.radices=[3,5]", "machine.link.buffer_bytes=24"},
      false);
}

TEST_CASE("every fault to be planted still matches the RTL") {
  const RtlSources sources = RtlSources::current();
  std::size_t faults = 0;
  for (const Block* block : all_blocks()) {
    for (const Fault& fault : block->faults()) CHECK_NOTHROW(sources.edited(fault.file, fault.from, fault.to));
    faults += block->faults().size();
  }
  CHECK(faults >= 20);
}

TEST_CASE("the receiver keeps up with packets that take it many cycles each") {
  const Config config = test::config_with({"machine.link.payload_bytes=512", "machine.packet_ns=10"});
  CHECK_THAT(compare_timing(test::block_named("receiver"), config, RtlSources::current()).failures,
             Catch::Equals(std::vector<std::string>{}));
}

TEST_CASE("faults are planted in a block with all its parts, even if the machine leaves some out") {
  const Config lean = test::few_lanes_with(
      {"machine.fft.radices=[2]", "machine.fft.multipliers=1", "machine.memory_banks=1", "machine.clock_ghz=5",
       "machine.link.header_bytes=1", "machine.link.payload_bytes=1", "machine.link.buffer_bytes=2"});
  for (const Block* block : blocks_named({"fft", "receiver", "router"})) {
    CAPTURE(block->name());
    CHECK(block->design(with_settings(lean, block->few_lanes())).parameters ==
          block->design(test::few_lanes_with({})).parameters);
  }
}

}  // namespace farsim
