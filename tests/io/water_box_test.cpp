#include <catch2/catch.hpp>
#include <numbers>

#include "io/load_system.hpp"
#include "support/settings.hpp"

using namespace farsim;
using Catch::Contains;

namespace {

System water(const std::vector<std::string>& settings) { return load_system(test::config_with(settings).system); }

void check_no_overlaps(const System& system) {
  double closest_atoms = 1e9, closest_oxygens = 1e9;
  for (std::size_t i = 0; i < system.atoms(); ++i) {
    for (std::size_t j = 0; j < i - i % 3; ++j) {
      const double distance = norm(system.cell->minimum_image(system.positions[i] - system.positions[j]));
      closest_atoms = std::min(closest_atoms, distance);
      if (i % 3 == 0 && j % 3 == 0) closest_oxygens = std::min(closest_oxygens, distance);
    }
  }
  CHECK(closest_atoms >= 1.5);
  CHECK(closest_oxygens >= 2.5);
}

}  // namespace

TEST_CASE("the default system is neutral water of DHFR's size") {
  const System system = water({});
  CHECK(system.atoms() == 23559);
  CHECK(system.excluded.size() == 23559);
  CHECK(std::abs(system.net_charge()) < 1e-9);
  for (const double length : system.cell->lengths()) CHECK(length == Approx(62.23).margin(0.2));
}

TEST_CASE("generated molecules have TIP3P's geometry and charges") {
  const System system = water({"system.water_molecules=50"});
  for (std::size_t oxygen = 0; oxygen < system.atoms(); oxygen += 3) {
    const Vec3 a = system.positions[oxygen + 1] - system.positions[oxygen];
    const Vec3 b = system.positions[oxygen + 2] - system.positions[oxygen];
    CHECK(norm(a) == Approx(0.9572));
    CHECK(norm(b) == Approx(0.9572));
    CHECK(std::acos(dot(a, b) / norm(a) / norm(b)) * 180 / std::numbers::pi == Approx(104.52));
    CHECK(system.charges[oxygen] == -0.834);
  }
}

TEST_CASE("generated molecules do not overlap, across the boundary either") {
  const int molecules = GENERATE(1, 2, 3, 4, 5, 6, 9, 27, 100);
  check_no_overlaps(water({"system.water_molecules=" + std::to_string(molecules)}));
}

TEST_CASE("water fills a given cell, unless it is too small") {
  const System system = water({"system.water_molecules=50", "system.cell=[9, 12, 18, 70, 80, 100]"});
  CHECK(system.cell->lengths()[2] == Approx(18));
  check_no_overlaps(system);
  CHECK_THROWS_WITH(water({"system.cell=[20, 20, 20]"}), Contains("holds 262") && Contains("system.water_molecules"));
}

TEST_CASE("the seed alone decides the box") {
  const System first = water({"system.water_molecules=20"});
  CHECK(first.positions == water({"system.water_molecules=20"}).positions);
  CHECK(first.positions != water({"system.water_molecules=20", "system.seed=2"}).positions);
}

TEST_CASE("liquid water is rigid TIP3P with the liquid's hydrogen bonds, which the random box lacks") {
  // Donors by the usual measure, an H within 2.4 Å of another O: TIP3P has about 1.85 a molecule.
  const auto bonds_per_molecule = [](const System& system) {
    double bonds = 0;
    for (std::size_t hydrogen = 0; hydrogen < 3 * 200; ++hydrogen) {
      for (std::size_t oxygen = 0; oxygen < system.atoms() && hydrogen % 3 != 0; oxygen += 3) {
        const double distance = norm(system.cell->minimum_image(system.positions[hydrogen] - system.positions[oxygen]));
        if (oxygen / 3 == hydrogen / 3) REQUIRE(distance == Approx(0.9572));
        bonds += oxygen / 3 != hydrogen / 3 && distance < 2.4 ? 1 : 0;
      }
    }
    return bonds / 200;
  };
  for (const char* size : {"system.water_molecules=216", "system.water_molecules=7853"}) {
    const System liquid = water({size, "system.water=liquid"}), random = water({size});
    CHECK(liquid.charges == random.charges);
    CHECK(liquid.excluded == random.excluded);
    CHECK(bonds_per_molecule(liquid) == Approx(1.85).margin(0.15));
    CHECK(bonds_per_molecule(random) < 1.5);
  }
  CHECK_THROWS_WITH(water({"system.water=liquid", "system.water_molecules=100"}), Contains("216 and 7853"));
  CHECK_THROWS_WITH(water({"system.water=liquid", "system.cell=[70, 70, 70]"}), Contains("leave system.cell out"));
}
