#include "solvation/solvation.hpp"

#include <catch2/catch.hpp>
#include <numbers>

#include "solvation/lattice_sum.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

System molecule(std::vector<Vec3> positions, std::vector<double> charges, std::vector<double> radii) {
  System system{std::move(positions), std::move(charges), {}, {}, "these atoms"};
  system.radii = std::move(radii);
  return system;
}

Solvation solvated(const System& system, const Settings& settings = {}) {
  return solvate(system, config_with(settings).solvent);
}

/// Of a unit charge at the centre: half of the integral of (1 / permittivity - 1 / inside) / r².
double born_energy(double radius, double shell, double inside, double outside) {
  constexpr int kSteps = 20'000;
  double sum = (1 / outside - 1 / inside) / (radius * (1 + shell));
  for (int step = 0; step < kSteps; ++step) {
    const double t = (step + 0.5) / kSteps;
    const double permittivity = inside + (outside - inside) * t * t * t * (10 - 15 * t + 6 * t * t);
    sum += (1 / permittivity - 1 / inside) / std::pow(radius * (1 + shell * t), 2) * radius * shell / kSteps;
  }
  return kCoulomb / 2 * sum;
}

}  // namespace

TEST_CASE("the lattice sum gives Watson's integral at a charge, and 1/r far from it") {
  Grid charge({75, 21, 30});
  charge[{2, 3, 4}] = 1;
  const Grid potential = LatticeSum(charge.size)(charge);
  CHECK(potential[{2, 3, 4}] == Approx(4 * std::numbers::pi * 1.516386059 / 6).epsilon(1e-4));
  CHECK(potential[{2, 3, 4}] - potential[{2, 4, 4}] == Approx(4 * std::numbers::pi / 6).epsilon(1e-4));
  CHECK(potential[{32, 15, 24}] == Approx(1 / norm({30, 12, 20})).epsilon(1e-3));
  CHECK(potential[{62, 15, 20}] == Approx(1 / norm({60, 12, 16})).epsilon(1e-3));
}

TEST_CASE("the Born ion's error is of second order in the spacing") {
  const System ion = molecule({{1, 2, 3}}, {1}, {2});
  const double exact = born_energy(2, 0.2, 1, 80);
  const auto error = [&](const char* spacing) { return std::abs(solvated(ion, {spacing}).energy / exact - 1); };
  CHECK(error("solvent.spacing=auto") < 0.01);
  CHECK(std::log2(error("solvent.spacing=0.24") / error("solvent.spacing=0.12")) == Approx(2).margin(0.3));
}

TEST_CASE("solvation follows the solvent's keys, and the square of the charge") {
  const Settings solvent{"solvent.inside=2", "solvent.outside=20", "solvent.shell=0.5"};
  CHECK(solvated(molecule({{}}, {-2}, {3}), solvent).energy == Approx(4 * born_energy(3, 0.5, 2, 20)).epsilon(0.01));
  CHECK(solvated(molecule({{}}, {1}, {3}), {"solvent.outside=1"}).energy == 0);
  CHECK(solvated(molecule({{}}, {0}, {3})).energy == 0);
}

TEST_CASE("a charge with no radius, off the centre of a sharp sphere, has Kirkwood's energy") {
  const double radius = 3;
  const Vec3 place{1.1, -0.7, 0.9};
  double sum = 0;
  for (int n = 0; n < 40; ++n)
    sum += (n + 1) * (1 - 80.0) / (n + (n + 1) * 80.0) * std::pow(norm(place) / radius, 2 * n);
  const Solvation found = solvated(molecule({{}, place}, {0, 1}, {radius, 0}), {"solvent.shell=0.001"});
  CHECK(found.energy == Approx(kCoulomb / 2 * sum / radius).epsilon(0.01));
}

TEST_CASE("solvation refuses atoms with no radii, a charge in the solvent, and a mesh past the limits") {
  CHECK_THROWS_WITH(solvated(molecule({{}}, {1}, {})), Contains("no radii") && Contains("PQR"));
  CHECK_THROWS_WITH(solvated(molecule({{}}, {1}, {-1})), Contains("negative"));
  CHECK_THROWS_WITH(solvated(molecule({{}, {3, 0, 0}}, {0, 1}, {2, 0})), Contains("atom 2") && Contains("radius"));
  CHECK_THROWS_WITH(solvated(molecule({{}}, {1}, {2}), {"solvent.spacing=0.001"}), Contains("raise solvent.spacing"));
}
