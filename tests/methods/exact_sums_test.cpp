#include "reference/exact_sums.hpp"

#include <catch2/catch.hpp>

#include "fixtures.hpp"

using namespace farsim;
using namespace farsim::test;

TEST_CASE("exact Ewald gives rock salt's Madelung constant") {
  const int side = GENERATE(2, 12);
  System salt;
  salt.cell = Cell::rectangular({1.0 * side, 1.0 * side, 1.0 * side});
  for_each_point(Box{{}, {side, side, side}}, [&](const Int3& site) {
    salt.positions.emplace_back(site[0], site[1], site[2]);
    salt.charges.push_back((site[0] + site[1] + site[2]) % 2 == 0 ? 1 : -1);
  });
  const EnergyAndForces exact = exact_coulomb(salt);
  CHECK(-2 * exact.energy / kCoulomb / static_cast<double>(salt.atoms()) == Approx(1.747564594633).epsilon(1e-9));
  CHECK(rms_force(exact) < 1e-6);
}

TEST_CASE("one charge in a cube has the energy of the simple cubic Wigner lattice") {
  const System ion{{{3, 4, 5}}, {1}, Cell::rectangular({20, 20, 20}), {}, ""};
  const double expected = -2.837297479481 * kCoulomb / (2 * 20);
  CHECK(expected == Approx(-23.554).margin(1e-3));
  CHECK(exact_coulomb(ion).energy == Approx(expected).epsilon(1e-9));
  CHECK(evaluate(ion, {"name=ewald"}).energy == Approx(expected).epsilon(1e-9));
}

TEST_CASE("the fine mesh is within 1e-8 of the plain sum over waves") {
  const System system = molecules_in(GENERATE(brick(), skewed_cell()), {4, 5, 6});
  const Splitting splitting =
      splitting_of(method_for(system, {GENERATE(as<std::string>{}, "name=ewald", "solver=exact")}));
  const EnergyAndForces plain = wave_sum(splitting.spectrum, {8 / splitting.width}, system, {});
  const EnergyAndForces mesh = fine_mesh_sum(splitting, system, {});
  CHECK(force_error(mesh, plain) < 1e-8);
  CHECK(mesh.energy == Approx(plain.energy).epsilon(1e-9));
  CHECK(mesh.virial[0][1] == Approx(plain.virial[0][1]).epsilon(0).margin(1e-8 * plain.energy));
}

TEST_CASE("a charged cell's energy does not depend on the splitting, even with a cutoff past the cell") {
  System system = molecules_in(GENERATE(brick(), skewed_cell()), {3, 3, 4});
  system.charges[0] += 3;
  const EnergyAndForces exact = exact_coulomb(system);
  for (const std::string cutoff : {"cutoff=6", "cutoff=11", "cutoff=30"}) {
    CAPTURE(cutoff);
    const EnergyAndForces ewald = evaluate(system, {"name=ewald", cutoff});
    CHECK(ewald.energy == Approx(exact.energy).epsilon(1e-8));
    CHECK(force_error(ewald, exact) < 1e-8);
    // This base's series is within 5.6e-8 of 1/r.
    const EnergyAndForces useries = evaluate(system, {"solver=exact", "base=1.3207003640593442", cutoff});
    CHECK(useries.energy == Approx(exact.energy).epsilon(1e-6));
  }
}

TEST_CASE("in vacuum the exact answer is Coulomb's law over the pairs that are not excluded") {
  const System system{{{0, 0, 0}, {3, 4, 0}, {3, 4, 0}}, {2, -1, 7}, std::nullopt, {{0, 2}, {1, 2}}, ""};
  const EnergyAndForces sum = evaluate(system, {"name=ewald"});
  CHECK(sum.energy == Approx(-2 * kCoulomb / 5));
  CHECK(sum.forces[0][0] == Approx(2 * kCoulomb / 25 * 0.6));
  CHECK(sum.virial[1][1] == Approx(sum.energy * 0.8 * 0.8));
  CHECK(norm(sum.forces[2]) == 0);
  CHECK(exact_coulomb(system).energy == sum.energy);
}
