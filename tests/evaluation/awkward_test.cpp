#include <catch2/catch.hpp>

#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

const auto kSolvers = {"method.solver=convolution", "method.solver=fft"};

/// Bit-exact, with no overflow, and as near to exact Ewald as a base-2 u-series comes.
void check_works(const Result& result) {
  CHECK(first_failure(result).empty());
  CHECK(result.accuracy->errors.arithmetic.value() < 1e-5);
  CHECK(result.accuracy->errors.total.value() < 3e-2);
}

TEST_CASE("atoms at x = -1e-17, L, -L and 50.25 L act as if wrapped") {
  constexpr double kSide = 16;
  System wrapped = scattered_charges(20, {kSide, kSide, kSide}, 1);
  System outside = wrapped;
  const std::array<std::array<double, 2>, 4> places{{{-1e-17, 0}, {kSide, 0}, {-kSide, 0}, {50.25 * kSide, kSide / 4}}};
  for (std::size_t atom = 0; atom < places.size(); ++atom) {
    outside.positions[atom][0] = places[atom][0];
    wrapped.positions[atom][0] = places[atom][1];
  }
  const Result expected = run_on(wrapped, {"method.grid=16x16x16"});
  const Result result = run_on(outside, {"method.grid=16x16x16"});
  check_works(result);
  CHECK(result.bits->digest == expected.bits->digest);
  CHECK(result.accuracy->total.energy == Approx(expected.accuracy->total.energy).epsilon(1e-12));
}

TEST_CASE("one charge in a 20 Å cube has the Wigner lattice's energy on the machine, at any splitting") {
  System system = scattered_charges(1, {20, 20, 20}, 2);
  system.charges = {1};
  const std::string solver = GENERATE(values(kSolvers));
  const std::string cutoff = GENERATE("method.cutoff=6", "method.cutoff=9");
  const Result result = run_on(system, {solver, cutoff, "method.grid=24x24x24", "method.base=1.5"});
  CHECK(result.bits->mismatches == 0);
  CHECK(result.bits->overflows == 0);
  CHECK(result.accuracy->total.energy == Approx(-23.554).margin(0.01));
}

TEST_CASE("the digest does not depend on the torus or the layout") {
  const Settings method = GENERATE(Settings{"method.solver=convolution"}, Settings{"method.solver=fft"},
                                   Settings{"method.solver=fft", "method.grid=15x12x10"});
  const bool is_fft = method[0].ends_with("fft");
  const Settings layouts = is_fft ? Settings{"rings", "pencils", "half",    "quarter", "plane",
                                             "slabs", "single",  "gather5", "gather4", "gather3"}
                                  : Settings{"streamed", "batched"};
  const Result alone = run_small(method + Settings{"machine.torus=1x1x1"});
  check_works(alone);
  for (const std::string torus : {"2x1x1", "2x2x2", "1x2x8", "3x5x7"}) {
    for (const std::string& layout : layouts) {
      CAPTURE(method, torus, layout);
      const Result result = run_small(method + Settings{"machine.torus=" + torus, "method.layout=" + layout});
      CHECK(result.bits->mismatches == 0);
      CHECK(result.bits->digest == alone.bits->digest);
    }
  }
}

TEST_CASE("a grid need not divide among the nodes, reach all of them, or be as wide as the stencil") {
  const std::string solver = GENERATE(values(kSolvers));
  check_works(run_small({solver, "method.grid=30x30x30", "machine.torus=4x4x4"}));
  check_works(run_small({solver, "method.grid=6x6x6", "machine.torus=8x8x8", "method.cutoff=9"}));
  check_works(run_small({solver, "method.grid=4x5x6", "method.spread.support=10", "method.cutoff=12"}));
}

TEST_CASE("all atoms may lie in one node, or in a slab with vacuum") {
  const std::string solver = GENERATE(values(kSolvers));
  System system = small_system();
  const double side = system.cell->lengths()[0];
  for (Vec3& position : system.positions) position += Vec3{5, 5, 5};

  system.cell = Cell::rectangular({4 * side, 4 * side, 4 * side});
  const Result corner = run_on(system, {solver, "method.cutoff=9", "method.grid=24x24x24"});
  check_works(corner);
  CHECK(corner.machine->most_atoms_in_a_node == corner.system.atoms);

  system.cell = Cell::rectangular({side, side, 4 * side});
  check_works(run_on(system, {solver, "method.grid=12x12x48", "machine.torus=2x2x8"}));
}

TEST_CASE("charges that are all zero give zeros") {
  System system = small_system();
  system.charges.assign(system.atoms(), 0);
  const Result result = run_on(system, {GENERATE(values(kSolvers))});
  CHECK(first_failure(result).empty());
  CHECK(result.accuracy->total.energy == 0);
  CHECK(result.accuracy->errors.total == 0);
  for (const Vec3& force : result.accuracy->total.forces) REQUIRE(norm(force) == 0);
}

TEST_CASE("the smallest buffers and one slow axis change the time, and not the digest") {
  const Settings base{GENERATE(values(kSolvers)), "machine.torus=4x4x4"};
  const Result plain = run_small(base);
  const Result cramped =
      run_small(base + Settings{"machine.link.buffer_bytes=24", "machine.link.axis_slowdown=[1,10,1]"});
  CHECK(cramped.bits->digest == plain.bits->digest);
  CHECK(total_ns(cramped) > 3 * total_ns(plain));
}

}  // namespace
}  // namespace farsim::test
