// A user's program of release 0.1. It uses every function and class of that release's header, a copy of which lies
// beside it and is never edited. Usage: program SETTINGS.toml

#include <dlfcn.h>

#include <cmath>
#include <iostream>
#include <utility>

#include "farsim.hpp"

namespace {

using farsim::Error;
using farsim::Evaluation;
using farsim::Evaluator;
using farsim::Model;
using farsim::MolecularSystem;
using farsim::Settings;

constexpr double kCoulomb = 332.0637133;
int failures = 0;

void expect(bool holds, const char* fact) {
  if (!holds) std::cerr << "It is no longer so that " << fact << ".\n";
  failures += holds ? 0 : 1;
}

bool is_near(double value, double expected, double share) { return std::abs(value / expected - 1) < share; }

template <class Work>
bool fails_as(Error::Kind kind, Work work) try {
  work();
  return false;
} catch (const Error& error) {
  return error.kind() == kind && *error.what() != 0;
}

void use_own_atoms() {
  MolecularSystem ions{{{0, 0, 0}, {2, 0, 0}, {0, 4, 0}}, {1, -1, 1}, std::nullopt, {{1, 2}}};
  const Evaluation result =
      Evaluator(Settings().set("method.name", "ewald"), ions, Model::reference).evaluate(ions.positions);
  expect(is_near(result.energy(), kCoulomb * (1.0 / 4 - 1.0 / 2), 1e-12), "charges in vacuum have Coulomb's energy");
  expect(is_near(result.forces()[1][0], -kCoulomb / 4, 1e-12), "an excluded pair has no force");
  expect(!result.digest() && !result.total_ns() && !result.bytes(), "the reference has no digest and no time");
}

/// The figures are those that release 0.1 gave.
void use_machine(const Settings& settings) {
  const MolecularSystem water = farsim::load_system(settings);
  expect(water.positions.size() == 120 && water.charges.size() == 120 && water.excluded_pairs.size() == 120 &&
             water.cell && is_near((*water.cell)[2][2], 10.69, 1e-9),
         "40 molecules of water are generated");
  Evaluator first(settings, water, Model::golden);
  Evaluator evaluator(std::move(first));
  Evaluation result = evaluator.evaluate(water.positions);
  const Evaluation golden = result;
  evaluator = Evaluator(settings, water, Model::machine);
  result = evaluator.evaluate(water.positions[0].data(), water.positions.size());

  expect(golden.digest() == "85612c88a6c4a501" && result.digest() == golden.digest(), "the digest is the release's");
  expect(is_near(result.energy(), -61.0490622559, 1e-9) && is_near(result.far_energy(), 51.7420300541, 1e-9),
         "the energies are the release's");
  expect(
      is_near(result.forces()[7][1], -2.15348185877, 1e-9) && is_near(result.far_forces()[7][1], -1.74169528545, 1e-9),
      "the forces are the release's");
  expect(std::abs(static_cast<double>(result.total_cycles().value()) - 1.65 * result.total_ns().value()) < 1,
         "the cycles are the time at the preset's clock");
  expect(result.grid_ns() > 0 && result.grid_ns() < result.total_ns(), "the grid takes a part of the time");
  expect(result.grid_rounds() == 3 && result.grid_hops() == 3, "convolution takes three rounds of one hop");
  expect(result.packet_hops() > 0 && result.bytes() > result.packet_hops(), "packets cross the links");
  expect(evaluator.config().find("torus = [2, 2, 2]") != std::string::npos, "the config is TOML");
}

void use_errors(const Settings& settings) {
  const MolecularSystem water = farsim::load_system(settings);
  const auto run_with = [&](const char* key, const char* value) {
    return [=] { Evaluator(Settings(settings).set(key, value), water, Model::machine).evaluate(water.positions); };
  };
  expect(fails_as(Error::Kind::bad_input, run_with("no.such", "1")), "an unknown key is bad input");
  expect(fails_as(Error::Kind::infeasible, run_with("machine.memory_kib", "1")), "too small a memory is infeasible");
  expect(fails_as(Error::Kind::check_failed, run_with("check.max_total_error", "1e-9")),
         "an error above its limit fails the check");
  expect(fails_as(Error::Kind::infeasible, [] { throw Error(Error::Kind::infeasible, "mine"); }),
         "a program can throw an Error");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  expect(dlopen("libfarsim.so.0", RTLD_NOW | RTLD_NOLOAD) != nullptr,
         "the library has the name that old programs ask for");
  expect(farsim::version().find('.') != std::string::npos, "the version has a point");
  Settings settings;
  settings = Settings().machine("baseline").file(argv[1]).set("machine.torus", "2x2x2").threads(2);
  use_own_atoms();
  use_machine(settings);
  use_errors(settings);
  return failures == 0 ? 0 : 1;
}
