#include <catch2/catch.hpp>

#include "fixtures.hpp"

using namespace farsim;
using namespace farsim::test;

TEST_CASE("cell lists find the pairs and energy of a loop over all atoms and images") {
  System system = molecules_in(GENERATE(brick(), skewed_cell()), {2, 3, 3});
  system.excluded.clear();
  const double cutoff = GENERATE(2.0, 7.0, 17.5);
  std::int64_t pairs = 0;
  double energy = 0;
  for_each_point(Box{{-3, -3, -3}, {7, 7, 7}}, [&](const Int3& image) {
    const Vec3 shift = system.cell->cartesian({1.0 * image[0], 1.0 * image[1], 1.0 * image[2]});
    for (std::size_t i = 0; i < system.atoms(); ++i) {
      for (std::size_t j = 0; j < system.atoms(); ++j) {
        const double r = norm(system.positions[i] - system.positions[j] + shift);
        if (r == 0 || r >= cutoff) continue;
        ++pairs;
        energy += kCoulomb / 2 * system.charges[i] * system.charges[j] * std::erfc(r / std::sqrt(2 * 16)) / r;
      }
    }
  });
  const HostTerms host =
      host_terms(method_for(system, {"name=ewald", "sigma=4", "cutoff=" + std::to_string(cutoff)}), system);
  CHECK(2 * host.near_pairs == pairs);
  CHECK(host.near == Approx(energy).epsilon(1e-11));
}

TEST_CASE("an excluded pair loses its Coulomb energy at the minimum image, and at no other") {
  const double cutoff = GENERATE(2.0, 6.0, 25.0);
  System system{{{0.5, 1, 1}, {7.5, 1, 1}}, {1, -2}, Cell::rectangular({10, 10, 10}), {}, ""};
  const Settings ewald{"name=ewald", "cutoff=" + std::to_string(cutoff)};
  const EnergyAndForces whole = evaluate(system, ewald);
  system.excluded = {{0, 1}};
  const EnergyAndForces rest = evaluate(system, ewald);
  CHECK(whole.energy - rest.energy == Approx(-2 * kCoulomb / 3).epsilon(1e-9));
  CHECK(whole.forces[0][0] - rest.forces[0][0] == Approx(-2 * kCoulomb / 9).epsilon(1e-9));
}

TEST_CASE("excluded charges at one point act as their sum, and a site with no charge may sit on an atom") {
  const System merged{{{1, 2, 3}, {5, 5, 5}}, {0.5, -0.5}, brick(), {}, ""};
  const System split{{{1, 2, 3}, {1, 2, 3}, {5, 5, 5}, {5, 5, 5}}, {2, -1.5, -0.5, 0}, brick(), {{0, 1}}, ""};
  CHECK(exact_coulomb(split).energy == Approx(exact_coulomb(merged).energy).epsilon(1e-9));
}

TEST_CASE("a shifted near energy falls to zero at the cutoff") {
  const System pair{{{0, 0, 0}, {4 - 1e-9, 0, 0}}, {1, 1}, brick(), {}, ""};
  const auto near = [&](const std::string& shift) {
    return host_terms(method_for(pair, {"name=ewald", "cutoff=4", "sigma=2", shift}), pair).near;
  };
  CHECK(near("shift_near=false") == Approx(kCoulomb * std::erfc(std::sqrt(2.0)) / 4));
  CHECK(near("shift_near=true") == Approx(0).margin(1e-7));
}
