#include "circuit/circuit.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <cstdlib>

#include "circuit/mutants.hpp"
#include "circuit/verilate.hpp"
#include "os/temporary_folder.hpp"
#include "support/environment.hpp"
#include "support/paths.hpp"

namespace farsim {
namespace {

const std::string kCounter = R"(module counter #(parameter int Step = 1) (
    input wire clk_i, rst_ni, up_i, output logic [7:0] count_o, output logic [31:0] noise_o);
  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_o <= 0;
    else if (up_i) count_o <= count_o + 8'(Step);
    if (rst_ni) stays_small : assert (count_o < 100);
    noise_o <= noise_o + 1;
  end
endmodule
)";

/// It starts empty, since the user's would spare every run but the first its builds.
std::filesystem::path own_cache() {
  static const test::ScratchDir cache;
  return cache.path();
}

std::filesystem::path build_counter(const test::ScratchDir& sources, int step) {
  const test::ScopedVariable chosen("FARSIM_CACHE", own_cache());
  const test::ScopedVariable from_a_mac("LC_CTYPE", "UTF-8");  // No such locale is installed.
  return verilate(RtlSources::in_folder(sources.path()), {"counter", {{"Step", step}}}, false);
}

std::uint64_t count_after(Circuit& circuit, int cycles) {
  circuit.port("up_i").set(1);
  for (int i = 0; i < cycles; ++i) circuit.step();
  return circuit.port("count_o").get();
}

TEST_CASE("a built design is used again, but never after its source or parameters change") {
  const test::ScratchDir folder;
  const auto build = [&](int step) { return build_counter(folder, step); };
  const auto count_of = [](const std::filesystem::path& library) {
    Circuit circuit(library);
    return count_after(circuit, 3);
  };
  folder.write("counter.sv", kCounter);
  const auto first = build(1);
  const auto built_at = std::filesystem::last_write_time(first);
  CHECK(count_of(first) == 3);
  CHECK(count_of(build(2)) == 6);

  folder.write("unrelated.sv", "module unrelated; endmodule");
  CHECK(std::filesystem::last_write_time(build(1)) == built_at);

  folder.write("counter.sv", std::string(kCounter).replace(kCounter.find("<= 0"), 4, "<= 10"));
  CHECK(count_of(build(1)) == 13);
}

TEST_CASE("a circuit reports its coverage, its assertions and a hang") {
  const test::ScratchDir folder;
  folder.write("counter.sv", kCounter);
  Circuit circuit(build_counter(folder, 1));

  SECTION("a branch is missed until it is taken") {
    circuit.step();
    REQUIRE(circuit.coverage().missed().size() == 1);
    CHECK_THAT(circuit.coverage().missed()[0], Catch::StartsWith("counter.sv:5:"));
    count_after(circuit, 1);
    CHECK(circuit.coverage().percent() == 100);
  }
  SECTION("a bit has toggled once it has risen and fallen") {
    circuit.watch_toggles();
    count_after(circuit, 5);  // 101 in binary, so bit 2 has only risen.
    CHECK(circuit.toggles().bits == 1 + 8 + 32);
    CHECK_THAT(circuit.toggles().missed, Catch::VectorContains(std::string("counter.count_o[7:2]")));
  }
  SECTION("an interruption counts only the cycles with progress") {
    circuit.interrupt_after(1);
    CHECK_NOTHROW(circuit.step());
    circuit.made_progress();
    CHECK_THROWS_AS(circuit.step(), Circuit::Interruption);
  }
  SECTION("a failed assertion has its name and cycle") {
    CHECK_THROWS_WITH(count_after(circuit, 200), Catch::Contains("stays_small") && Catch::Contains("cycle 100"));
  }
  SECTION("a hang ends") {
    const auto wait_for_ever = [&] {
      while (true) circuit.step();
    };
    CHECK_THROWS_WITH(wait_for_ever(), Catch::Contains("counter hangs"));
  }
  SECTION("a missing port is named") { CHECK_THROWS_WITH(circuit.port("down_i"), "counter.sv has no port down_i"); }
}

TEST_CASE("the seed decides the start of a register that has no reset") {
  const test::ScratchDir folder;
  folder.write("counter.sv", kCounter);
  const auto start_with = [library = build_counter(folder, 1)](std::uint64_t seed) {
    return Circuit(library, seed).port("noise_o").get();
  };
  CHECK(start_with(0) == start_with(0));
  CHECK(start_with(0) != start_with(1));
  CHECK(start_with(1) != start_with(2));
}

TEST_CASE("a mutant is proven equivalent just where trying every input finds no difference") {
  const test::ScopedVariable chosen("FARSIM_CACHE", own_cache());
  const test::ScratchDir folder;
  folder.write("gates.sv",
               R"(module gates (input wire clk_i, rst_ni, input wire [1:0] a_i, b_i, output logic [1:0] y_o);
  always_ff @(posedge clk_i) y_o <= (a_i & (a_i | b_i)) + b_i;
endmodule
)");
  const Mutants mutants(RtlSources::in_folder(folder.path()), {"gates", {}}, 24, 1);
  const auto table_of = [&](int mutant) {
    Circuit circuit = mutants.circuit(mutant, 1);
    std::vector<std::uint64_t> outputs;
    for (unsigned inputs = 0; inputs < 16; ++inputs) {
      circuit.port("a_i").set(inputs);
      circuit.port("b_i").set(inputs >> 2);
      circuit.step();
      outputs.push_back(circuit.port("y_o").get());
    }
    return outputs;
  };
  const std::vector<std::uint64_t> sums{0, 1, 2, 3, 1, 2, 3, 0, 2, 3, 0, 1, 3, 0, 1, 2};
  REQUIRE(table_of(0) == sums);
  REQUIRE(mutants.count() == 24);
  int equivalent = 0;
  for (int mutant = 1; mutant <= mutants.count(); ++mutant) {
    CAPTURE(mutants.describe(mutant));
    const bool is_same = table_of(mutant) == sums;
    CHECK(mutants.proves_equivalent(mutant) == is_same);
    equivalent += is_same ? 1 : 0;
  }
  CHECK(equivalent > 0);
  CHECK(equivalent < mutants.count());
}

TEST_CASE("a slice of a wide port spans its words, and leaves its neighbours alone") {
  std::array<std::uint32_t, 4> words{~0U, ~0U, ~0U, ~0U};
  const Port slice = Port(words.data(), 128).slice(28, 64);
  slice.set(0x8123'4567'89ab'cde0);
  CHECK(words == std::array<std::uint32_t, 4>{0x0fff'ffff, 0x789a'bcde, 0xf812'3456, ~0U});
  CHECK(slice.get() == 0x8123'4567'89ab'cde0);
  CHECK(slice.slice(56, 8).get_signed() == -127);
}

TEST_CASE("the copy of the RTL inside the program is whole") {
  const std::vector<NamedText> files = RtlSources::built_in().needed_by("torus_router");
  CHECK(files.front().name == "router_pkg.sv");
  for (const NamedText& file : files) {
    const std::filesystem::path own = test::source_dir() / "rtl/network" / file.name;
    CHECK(file.text == read_text(exists(own) ? own : test::source_dir() / "rtl/common" / file.name));
  }
}

TEST_CASE("a folder of RTL may be flat or in groups, and no name may be in doubt") {
  const TemporaryFolder folder;
  const auto text_of_top = [&] { return RtlSources::in_folder(folder.path()).needed_by("top").front().text; };
  const auto add_top = [&](const std::string& group) {
    std::filesystem::create_directories(folder.path() / group);
    write_files(folder.path() / group, {{"top.sv", "// in " + group}});
  };
  add_top("a");
  CHECK(text_of_top() == "// in a");
  add_top("b");
  CHECK_THROWS_WITH(text_of_top(), Catch::Contains("have one name"));
  add_top(".");
  CHECK(text_of_top() == "// in .");
}

}  // namespace
}  // namespace farsim
