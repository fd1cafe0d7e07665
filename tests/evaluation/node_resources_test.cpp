// What the node's memory and units cost a whole run.

#include <catch2/catch.hpp>

#include "support/runs/runs.hpp"

namespace farsim {
namespace {

using test::Settings;
using test::operator+;

constexpr int kAtoms = 3000;

Result on_one_node(const Settings& settings) {
  const Settings base{"machine.torus=1x1x1", "machine.clock_ghz=1", "method.grid=16x16x16", "method.spread.support=4"};
  return test::run_on(test::scattered_charges(kAtoms, {30, 30, 30}, 1), base + settings, test::timing_only());
}

double spreading_cycles(const Result& result) {
  return to_ns(result.machine->phases[static_cast<std::size_t>(Phase::spread)]);
}

bool warns_of(const Result& result, const std::string& key) {
  return std::ranges::any_of(result.verdict.warnings,
                             [&](const std::string& text) { return text.find(key) != std::string::npos; });
}

TEST_CASE("starved spreading takes as long as its sums need the memory") {
  // A sum reads four bytes and writes four.
  const int bytes = GENERATE(8, 16, 32);
  CHECK(spreading_cycles(on_one_node({"machine.memory_bytes_per_cycle=" + std::to_string(bytes)})) ==
        Approx(kAtoms * 64.0 * 8 / bytes).epsilon(0.01));
}

TEST_CASE("a unit takes one atom a cycle however many pipelines it has, and several units take several") {
  const Settings rich{"machine.spread.row_points=4", "machine.memory_bytes_per_cycle=100000"};
  const Result one = on_one_node(rich + Settings{"machine.spread.pipelines=256"});
  const Result four = on_one_node(rich + Settings{"machine.spread.pipelines=64", "machine.spread.units=4"});
  CHECK(spreading_cycles(one) == Approx(kAtoms).margin(100));
  CHECK(spreading_cycles(four) == Approx(kAtoms / 4).margin(100));
  CHECK(warns_of(one, "machine.spread.units"));
  CHECK_FALSE(warns_of(four, "machine.spread"));
}

TEST_CASE("engines without a copy of the grid are warned of") {
  CHECK(warns_of(on_one_node({"machine.interpolate.pipelines=128"}), "machine.memory_bytes_per_cycle"));
}

TEST_CASE("banks, copies and units cost gates") {
  const std::int64_t gates = on_one_node({"machine.memory_bytes_per_cycle=512"}).cost().logic_gates();
  CHECK(on_one_node({"machine.memory_bytes_per_cycle=1024"}).cost().logic_gates() > gates);
  CHECK(on_one_node({"machine.memory_bytes_per_cycle=1024", "machine.memory_banks=32"}).cost().logic_gates() > gates);
  CHECK(on_one_node({"machine.memory_bytes_per_cycle=512", "machine.spread.units=2"}).cost().logic_gates() > gates);
}

}  // namespace
}  // namespace farsim
