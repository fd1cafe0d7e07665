#include <malloc.h>

#include <catch2/catch.hpp>
#include <farsim/farsim.hpp>
#include <future>

#include "small_run.hpp"
#include "support/paths.hpp"

using namespace farsim;
using Catch::Contains;
using test::shaken;
using test::small_run;

#ifdef __SANITIZE_ADDRESS__
extern "C" std::size_t __sanitizer_get_current_allocated_bytes();
#endif

namespace {

std::size_t bytes_in_use() {
#ifdef __SANITIZE_ADDRESS__
  return __sanitizer_get_current_allocated_bytes();
#else
  return mallinfo2().uordblks + mallinfo2().hblkhd;
#endif
}

template <class Work>
Error error_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("no error was thrown");
}

}  // namespace

TEST_CASE("with step.whole, the near part is in fixed point too, and the same in both models") {
  const Settings whole = small_run().set("step.whole", "true");
  const MolecularSystem system = load_system(whole);
  const Evaluation in_double = Evaluator(small_run(), system, Model::golden).evaluate(system.positions);
  Evaluator golden(whole, system, Model::golden), machine(whole, system, Model::machine);
  const Evaluation first = machine.evaluate(system.positions, Request::virial_diagonal);
  CHECK(first.digest() != in_double.digest());
  CHECK(first.energy() != in_double.energy());
  CHECK(first.energy() == Approx(in_double.energy()).epsilon(1e-5));
  CHECK(first.forces()[5][1] == Approx(in_double.forces()[5][1]).margin(1e-3));
  const std::vector<Vector> moved = shaken(system.positions, 1);
  const Evaluation expected = golden.evaluate(moved), found = machine.evaluate(moved);
  CHECK(found.digest() == expected.digest());
  CHECK(found.forces() == expected.forces());
}

TEST_CASE("two charges in vacuum obey Coulomb's law") {
  const MolecularSystem pair{{{0, 0, 0}, {2, 0, 0}}, {1, -1}, std::nullopt, {}};
  const Evaluation result =
      Evaluator(Settings().set("method.name", "ewald"), pair, Model::reference).evaluate(pair.positions);
  CHECK(result.energy() == Approx(-332.0637133 / 2).epsilon(1e-12));
  CHECK(result.forces()[0][0] == Approx(332.0637133 / 4).epsilon(1e-12));
  CHECK(result.far_forces() == std::vector<Vector>(2));
  CHECK_FALSE(result.digest());
  CHECK_FALSE(result.total_ns());
}

TEST_CASE("rock salt has the Madelung energy in every model") {
  MolecularSystem salt;
  salt.cell = {{{16, 0, 0}, {0, 16, 0}, {0, 0, 16}}};
  for (int site = 0; site < 64; ++site) {
    const int x = site % 4, y = site / 4 % 4, z = site / 16;
    salt.positions.push_back({4.0 * x, 4.0 * y, 4.0 * z});
    salt.charges.push_back((x + y + z) % 2 == 0 ? 1 : -1);
  }
  const Model model = GENERATE(Model::reference, Model::golden, Model::machine);
  Evaluator evaluator(small_run().set("method.cutoff", "7.5").set("method.base", "1.4"), salt, model);
  CHECK(evaluator.evaluate(salt.positions).energy() == Approx(-32 * 1.747564594633 * 332.0637133 / 4).epsilon(1e-4));
}

TEST_CASE("the machine gives the golden model's bits, and a time") {
  const Settings settings = small_run().set("method.solver", GENERATE("convolution", "fft"));
  const MolecularSystem water = load_system(settings);
  const Evaluation golden = Evaluator(settings, water, Model::golden).evaluate(water.positions);
  const Evaluation machine =
      Evaluator(settings, water, Model::machine).evaluate(water.positions[0].data(), water.positions.size());
  CHECK(machine.digest().value() == golden.digest().value());
  CHECK(machine.forces() == golden.forces());
  CHECK_FALSE(golden.total_cycles());
  CHECK(machine.total_ns().value() > machine.grid_ns().value());
  CHECK(machine.bytes().value() > machine.packet_hops().value());
}

TEST_CASE("a reused evaluator gives what a fresh one gives") {
  const Model model = GENERATE(Model::reference, Model::golden, Model::machine);
  MolecularSystem water = load_system(small_run());
  Evaluator reused(small_run(), water, model);
  const Evaluation first = reused.evaluate(water.positions);
  water.positions = shaken(water.positions, 3);
  const Evaluation second = reused.evaluate(water.positions);
  const Evaluation fresh = Evaluator(small_run(), water, model).evaluate(water.positions);
  CHECK(second.forces() == fresh.forces());
  CHECK(second.total_ns() == fresh.total_ns());
  CHECK(second.energy() != first.energy());
}

TEST_CASE("100 calls do not grow the memory") {
  const Model model = GENERATE(Model::reference, Model::golden, Model::machine);
  const MolecularSystem water = load_system(small_run());
  Evaluator evaluator(small_run(), water, model);
  // The first round lets the queues of the nodes grow to their working size.
  for (int step = 0; step < 10; ++step) evaluator.evaluate(shaken(water.positions, step));
  const std::size_t before = bytes_in_use();
  for (int step = 0; step < 100; ++step) evaluator.evaluate(shaken(water.positions, step % 10));
  const std::size_t after = bytes_in_use();
  CHECK(after <= before + 4096);  // Less than 41 bytes a call, for the allocator's caches.
}

TEST_CASE("evaluators in two threads do not disturb each other") {
  const MolecularSystem water = load_system(small_run());
  const auto digest_on = [&](const char* torus) {
    Evaluator evaluator(small_run().set("machine.torus", torus), water, Model::machine);
    for (int step = 1; step < 4; ++step) evaluator.evaluate(shaken(water.positions, step));
    return evaluator.evaluate(water.positions).digest().value();
  };
  auto other = std::async(std::launch::async, digest_on, "3x1x2");
  CHECK(digest_on("2x2x2") == other.get());
}

TEST_CASE("excluded pairs may be given in any order, and twice") {
  MolecularSystem water = load_system(small_run());
  const double energy = Evaluator(small_run(), water, Model::reference).evaluate(water.positions).energy();
  std::reverse(water.excluded_pairs.begin(), water.excluded_pairs.end());
  water.excluded_pairs.push_back({1, 0});
  CHECK(Evaluator(small_run(), water, Model::reference).evaluate(water.positions).energy() == energy);
  water.excluded_pairs.push_back({0, 120});
  CHECK_THROWS_WITH(Evaluator(small_run(), water, Model::reference), Contains("(0, 120)"));
}

TEST_CASE("settings apply in the command's order, whatever the order of the calls") {
  const test::ScratchDir scratch;
  const Settings settings = small_run()
                                .file(scratch.write("a.toml", "machine.torus = [4, 4, 4]\nmachine.clock_ghz = 0.5"))
                                .machine("baseline");
  const std::string config = Evaluator(settings, load_system(settings), Model::golden).config();
  CHECK_THAT(config, Contains("torus = [2, 2, 1]") && Contains("clock_ghz = 0.5"));
}

TEST_CASE("an error says of which kind it is, and leaves the evaluator usable") {
  const MolecularSystem water = load_system(small_run());
  const auto run = [&](const Settings& settings, Model model) {
    Evaluator(settings, water, model).evaluate(water.positions);
  };
  CHECK(error_of([&] { load_system(Settings().set("system.file", "missing.psf")); }).kind() == Error::Kind::bad_input);
  CHECK(error_of([&] { run(small_run().set("machine.memory_kib", "1"), Model::machine); }).kind() ==
        Error::Kind::infeasible);
  const Error inaccurate = error_of([&] { run(small_run().set("check.max_total_error", "1e-9"), Model::golden); });
  CHECK(inaccurate.kind() == Error::Kind::check_failed);
  CHECK_THAT(inaccurate.what(), Contains("check.max_total_error"));

  Evaluator evaluator(small_run(), water, Model::machine);
  CHECK_THROWS_WITH(evaluator.evaluate({{0, 0, 0}}), Contains("120 charges, but 1 positions"));
  CHECK(error_of([&] { evaluator.evaluate(water.positions[0].data(), SIZE_MAX); }).kind() == Error::Kind::bad_input);
  std::vector<Vector> broken = water.positions;
  broken[4][1] = std::nan("");
  CHECK_THROWS_WITH(evaluator.evaluate(broken), Contains("atom 5"));
  CHECK_NOTHROW(evaluator.evaluate(water.positions));
}

TEST_CASE("an overflow is an error, not a wrong force") {
  MolecularSystem crowd = load_system(small_run());
  for (std::size_t atom = 0; atom < crowd.charges.size(); ++atom) {
    crowd.charges[atom] = 1;
    crowd.positions[atom] = {0.001 * static_cast<double>(atom), 0, 0};
  }
  Evaluator evaluator(small_run().set("precision.headroom_bits", "0"), crowd, GENERATE(Model::golden, Model::machine));
  CHECK_THROWS_WITH(evaluator.evaluate(crowd.positions), Contains("precision.headroom_bits"));
}
