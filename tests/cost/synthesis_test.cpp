#include <catch2/catch.hpp>
#include <iostream>

#include "cost/prices.hpp"
#include "support/shell.hpp"
#include "support/stand_in.hpp"
#include "synthesis/gate_simulator.hpp"
#include "synthesis/liberty.hpp"
#include "synthesis/synthesize.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

const std::string kRegister = "always_ff @(posedge clk_i) out_o <= in_i;";

std::filesystem::path toy_file() { return source_dir() / "tests/cost/toy.lib"; }

std::optional<CellLibrary> osu018_if_installed() {
  if (std::filesystem::exists(kOsu018File)) return osu018_library();
  std::cout << "SKIPPED: this needs " << kOsu018File << '\n';
  return std::nullopt;
}

RtlSources sources_of(const std::string& body, const ScratchDir& folder) {
  folder.write(
      "part.sv",
      "module part (input wire clk_i, open_i, input wire signed [7:0] in_i, output logic signed [7:0] out_o);\n" +
          body + "\nendmodule\n");
  return RtlSources::in_folder(folder.path());
}

Synthesis synthesize_body(const std::string& body, const CellLibrary& library = read_cell_library(toy_file())) {
  const ScratchDir folder;
  return synthesize(sources_of(body, folder), {"part", {}}, library);
}

TEST_CASE("a netlist computes what its source does, and switches a load only where a net changes") {
  const ScratchDir folder;
  const CellLibrary library = read_cell_library(toy_file());
  GateSimulator gates(
      mapped_netlist(sources_of("always_ff @(posedge clk_i) out_o <= out_o + in_i;", folder), {"part", {}}, library),
      library);
  const auto add = [&](int term) {
    const double before = gates.switched_femtofarads();
    for (int bit = 0; bit < 8; ++bit) gates.set("in_i", bit, (term >> bit & 1) != 0);
    gates.settle();
    gates.tick();
    return gates.switched_femtofarads() - before;
  };
  for (const int term : {3, 100, 77}) CHECK(add(term) > 0);
  add(0);
  CHECK(add(0) == 0);
  for (int bit = 0; bit < 8; ++bit) CHECK(gates.get("out_o", bit) == ((180 >> bit & 1) != 0));
}

TEST_CASE("a register has the area and the delay of its cells, whatever the library's names and units") {
  const Synthesis result = synthesize_body(kRegister);
  // Eight flip-flops of area 3 and a buffer of 0.75 for each of the nine inputs, over a NAND of 0.5.
  CHECK(result.logic_gates == 62);
  CHECK(result.latches == 0);
  CHECK(*result.period_ns == Approx(0.2).margin(0.001));  // From the clock to an output with no load.
}

TEST_CASE("FO4 is the delay of an inverter that drives four, once the edges have settled") {
  // With 8 fF, both the delay and the edge are t = 27 + (t - 10) / 10 ps.
  CHECK(fo4_ns(read_cell_library(toy_file())) == Approx(0.026 / 0.9).epsilon(0.002));
}

TEST_CASE("a latch is found") {
  const Synthesis result = synthesize_body("always_latch if (open_i) out_o = in_i;");
  CHECK(result.latches == 8);
  CHECK_FALSE(result.period_ns);
}

TEST_CASE("a register has the area of its cells in osu018", "[osu018]") {
  const std::optional<CellLibrary> library = osu018_if_installed();
  if (!library) return;
  const Synthesis result = synthesize_body(kRegister, *library);
  // Eight DFFPOSX1 of area 96 and a buffer of 24 for each of the nine inputs, over a NAND2X1 of 24.
  CHECK(result.logic_gates == 41);
  CHECK(*result.period_ns > 0.1);
  CHECK(*result.period_ns < 1);
}

TEST_CASE("the calibration is what synthesis gives today", "[osu018]") {
  const std::optional<CellLibrary> library = osu018_if_installed();
  if (!library) return;
  const MeasuredBlock& recorded = calibration().blocks.front();
  const Synthesis result = synthesize(RtlSources::built_in(), {"table_evaluator", recorded.shape.parameters}, *library);
  CHECK(result.logic_gates == Approx(recorded.logic_gates).epsilon(0.02));
  CHECK(result.memory_bits == recorded.memory_bits);
}

TEST_CASE("a NAND is known by its function, however that is written") {
  for (const char* nand : {"(!(A B))", "!(A&B)", "(A*B)'", "(!A) | (!B)", "A' + B'", "!A+A^B A"})
    CHECK(truth_table(nand, {"A", "B"}) == 0b0111U);
  CHECK(truth_table("!A B", {"A", "B"}) == 0b0100U);
  for (const char* other : {"", "!(A C)", "!(A B", "A)", "1"}) CHECK_FALSE(truth_table(other, {"A", "B"}));
}

TEST_CASE("a Liberty file that cannot serve is refused with its cause") {
  const ScratchDir folder;
  const std::string whole = read_text(toy_file());
  const auto read = [&](const std::string& text) { return read_cell_library(folder.write("a.lib", text)); };
  CHECK_THROWS_WITH(read(whole.substr(0, whole.size() / 2)), Contains("a.lib:") && Contains("ends too early"));
  CHECK_THROWS_WITH(read("module a;\nendmodule\n"), Contains("a.lib:1: this is not Liberty text"));
  CHECK_THROWS_WITH(read(""), Contains("library (NAME)"));
  CHECK_THROWS_WITH(read(std::string(whole).insert(whole.find("area : 0.5"), "dont_use : true;")),
                    Contains("no two-input NAND"));
  CHECK_THROWS_WITH(read(std::string(whole).insert(whole.find("repeater"), "a; exec ")), Contains("no buffer"));
  CHECK_THROWS_WITH(read(std::string(whole).insert(whole.find("area : 0.25"), "dont_use : true;")),
                    Contains("no inverter"));
}

TEST_CASE_METHOD(Shell, "a report of Yosys or OpenSTA that cannot be read is an error, not a zero") {
  const auto [yosys, cause] = GENERATE(table<std::string, std::string>({
      {"echo '8 cells' | tee memory.json >cells.json", "cannot read the statistics of Yosys 9"},
      {R"(echo '{"modules": {}, "design": {"memory_bits": 0, "cells": {}}}' | tee memory.json >cells.json)",
       "cannot read"},
      {R"(echo '{"modules": {}, "design": {"num_memory_bits": 0, "num_cells_by_type": {}}}' | tee memory.json >cells.json)",
       "no cell"},
      {R"(echo '{"modules": {}, "design": {"num_memory_bits": 0, "num_cells_by_type": {"new": 1}}}' | tee memory.json >cells.json)",
       "type new unmapped"},
      {R"(echo '{"modules": {}, "design": {"num_memory_bits": 0, "num_cells_by_type": {"store": 1}}}' | tee memory.json netlist.v >cells.json)",
       "no path to time"},
  }));
  write_stand_in(scratch, "bin/yosys", "echo Yosys 9\n" + yosys);
  write_stand_in(scratch, "bin/sta", "echo least period: unknown");
  scratch.write("toy.lib", read_text(toy_file()));
  CHECK(bash("PATH=bin:$PATH FARSIM_CACHE=cache farsim synth --block table --liberty toy.lib") == 2);
  CHECK_THAT(err, Contains(cause));
}

}  // namespace
}  // namespace farsim::test
