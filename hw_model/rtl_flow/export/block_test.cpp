#include "export/block_test.hpp"

#include <fmt/core.h>

#include "circuit/verilate.hpp"
#include "core/errors.hpp"
#include "export/port_recorder.hpp"

namespace farsim {
namespace {

constexpr std::string_view kTestbench = R"(`default_nettype none

// Replays recorded cycles of {top}, and checks its outputs. The first cycle is a reset.
module testbench;
  localparam int Cycles = {cycles};

  logic clk_i = 1'b0, done = 1'b0;
  logic [31:0] cycle = 0;
{wires}
  {top} #(
`include "parameters.svh"
  ) u_block (.*);

{players}
  always #5 clk_i = !clk_i;

  always @(posedge clk_i) begin
    if (cycle == Cycles - 1) done <= 1'b1;
    else cycle <= cycle + 1;
  end

  always @(negedge clk_i) begin
    if (done) begin
      $display("PASS {name}: %0d cycles", Cycles);
      $finish;
    end
  end
endmodule
)";

void run_trials(const Block& block, const Config& config, Circuit& circuit, PortRecorder& recorder,
                const VectorOptions& options) try {
  constexpr std::int64_t kCyclesInTrial = 1000;
  BlockReport report;
  Random seeds(options.seed);
  const auto run = [&](void (Block::*trial)(Testbench&) const, bool with_stalls) {
    recorder.record_trial(std::min(kCyclesInTrial, options.cycles - recorder.checked_cycles()));
    Testbench bench(config, circuit, report, seeds.bits(), with_stalls);
    bench.stops_at_mismatch = true;
    (block.*trial)(bench);
  };
  run(&Block::check_timing, false);
  while (recorder.checked_cycles() < options.cycles) run(&Block::check_random, true);
} catch (const CheckError& failure) {
  throw CheckError(fmt::format("{0}: {1}; see `farsim cosim --block {0}`", block.name(), failure.what()));
}

}  // namespace

ExportedTest block_test(const Block& block, const Config& config, const RtlSources& sources,
                        const VectorOptions& options) {
  const Design design = block.design(config);
  const std::filesystem::path library = verilate(sources, design, false);
  Circuit circuit(library, options.seed);
  Circuit twin(library, ~options.seed);
  PortRecorder recorder(circuit, twin);
  run_trials(block, config, circuit, recorder, options);

  ExportedTest test{block.name(),           design, {}, {"stimulus.sv", "expectation.sv"}, recorder.cycles(),
                    recorder.checked_bits()};
  std::string wires;
  std::string players;
  for (const PortRecorder::Track& track : recorder.tracks()) {
    wires += fmt::format("  wire [{}:0] {};\n", track.bits - 1, track.name);
    players += fmt::format("  {0} #({1}, Cycles, \"{2}\") u_{2} ({3}cycle, {2});\n",
                           track.is_output ? "expectation" : "stimulus", track.bits, track.name,
                           track.is_output ? "clk_i, " : "");
    test.files.push_back({track.name + ".hex", track.values});
    if (track.is_output) test.files.push_back({track.name + ".mask.hex", track.masks});
  }
  test.files.push_back({"testbench.sv", fmt::format(kTestbench, fmt::arg("top", design.top),
                                                    fmt::arg("name", test.name), fmt::arg("cycles", test.cycles),
                                                    fmt::arg("wires", wires), fmt::arg("players", players))});
  return test;
}

}  // namespace farsim
