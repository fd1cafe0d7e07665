#include <catch2/catch.hpp>
#include <fstream>
#include <numbers>

#include "fixtures.hpp"
#include "io/load_system.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;
using std::numbers::pi;

namespace {

constexpr double kNearest = 3;

/// Atoms with a C6 of 1, at these fractions of a cube.
System lattice(double side, const std::vector<Vec3>& fractions) {
  System system;
  system.power = 6;
  system.cell = Cell::rectangular({side, side, side});
  for (const Vec3& fraction : fractions) system.positions.push_back(side * fraction);
  system.charges.assign(fractions.size(), 1 / std::sqrt(kCoulomb));
  return system;
}

double lattice_sum(const System& system, double energy) {
  return -2 * energy / static_cast<double>(system.atoms()) * std::pow(kNearest, 6);
}

System mixture() {
  const std::string file = (source_dir() / "tests/methods/mixture/mixture.data").string();
  return load_system(config_with({"system.file=" + file, "method.power=6"}).system);
}

/// Eq. B3 of the u-series paper, for a power of 6.
double bound_at(double base) {
  const double frequency = pi / std::log(base);
  return std::sqrt(2 * pi) * std::pow(9 + frequency * frequency, 1.25) * std::exp(-pi * frequency / 2);
}

}  // namespace

TEST_CASE("dispersion gives the sums of 1/r^6 over the simple and the body-centred cubic lattice") {
  const auto [system, sum] = GENERATE(
      table<System, double>({{lattice(kNearest, {{0, 0, 0}}), 8.4019239748},
                             {lattice(2 * kNearest / std::sqrt(3), {{0, 0, 0}, {0.5, 0.5, 0.5}}), 12.2536678673}}));
  CHECK(lattice_sum(system, exact_coulomb(system).energy) == Approx(sum).epsilon(1e-8));
  for (const std::string solver : {"solver=exact", "solver=convolution", "solver=fft"}) {
    CAPTURE(solver);
    CHECK(lattice_sum(system, evaluate(system, {"power=6", "base=1.3", solver}).energy) == Approx(sum).epsilon(1e-7));
  }
}

TEST_CASE("dispersion agrees with LAMMPS's ewald/disp on a disordered mixture") {
  const System system = mixture();
  EnergyAndForces lammps{-119.969221377, {}, {}};
  std::ifstream forces(source_dir() / "tests/methods/mixture/forces.txt");
  for (Vec3 force; forces >> force[0] >> force[1] >> force[2];) lammps.forces.push_back(force);
  REQUIRE(lammps.forces.size() == system.atoms());
  for (const Settings& settings : std::vector<Settings>{
           {"name=ewald"}, {"base=1.3"}, {"name=spme", "cutoff=12", "spread.support=8", "spacing=1"}}) {
    CAPTURE(settings);
    const EnergyAndForces total = evaluate(system, settings + Settings{"power=6"});
    CHECK(total.energy == Approx(lammps.energy).epsilon(2e-6));
    CHECK(force_error(total, lammps) < 1e-6);
    // As for any potential that goes as 1/r^6.
    CHECK(total.virial[0][0] + total.virial[1][1] + total.virial[2][2] == Approx(6 * lammps.energy).epsilon(1e-5));
  }
}

TEST_CASE("the u-series for 1/r^6 is smooth at the cutoff, and has the paper's bound as its error beyond") {
  const double base = GENERATE(2.0, 1.6, 1.4, 1.3, 1.2);
  const std::string construction = GENERATE("construction=c0", "construction=c1", "construction=c2");
  CAPTURE(base, construction);
  const Splitting splitting =
      splitting_of(method_for(mixture(), {"power=6", construction, "base=" + std::to_string(base)}));
  CHECK(splitting.far(81).value == Approx(-std::pow(9, -6)).epsilon(1e-11));
  if (construction != "construction=c0") CHECK(splitting.far(81).slope == Approx(3 * std::pow(9, -8)).epsilon(1e-10));
  double worst = 0;
  for (int step = 0; step < 200; ++step) {
    const double r = 27 * std::pow(base, step / 200.0);
    worst = std::max(worst, std::abs(splitting.far(r * r).value * std::pow(r, 6) + 1));
  }
  CHECK(worst < bound_at(base));
  CHECK(worst > 0.6 * bound_at(base));
}

TEST_CASE("in vacuum dispersion is the sum over pairs") {
  System pair{{{0, 0, 0}, {0, 2, 0}}, {std::sqrt(600 / kCoulomb), std::sqrt(150 / kCoulomb)}, {}, {}, ""};
  pair.power = 6;
  const EnergyAndForces total = evaluate(pair, {"power=6", "name=ewald"});
  CHECK(total.energy == Approx(-300.0 / 64));
  CHECK(total.forces[0][1] == Approx(6 * 300.0 / 128));
}

TEST_CASE("dispersion is refused with a method or atoms that lack it") {
  CHECK_THROWS_WITH(method_for(mixture(), {"power=6", "name=msm"}), Contains("method.power") && Contains("useries"));
  CHECK_THROWS_WITH(method_for(molecules_in(brick(), {1, 1, 1}), {"power=6"}), Contains("no C6"));
  CHECK_THROWS_WITH(config_with({"method.power=3"}), Contains("1 (Coulomb) or 6"));
}
