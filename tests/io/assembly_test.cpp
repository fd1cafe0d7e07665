#include "io/exclusions.hpp"
#include "io/load_system.hpp"
#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

File charges_at(const std::string& rows, const std::string& lattice = "Lattice=\"10 10 10\"") {
  const auto atoms = std::count(rows.begin(), rows.end(), '\n');
  return {"a.xyz", std::to_string(atoms) + "\nProperties=pos:R:3:charge:R:1 " + lattice + "\n" + rows};
}

}  // namespace

TEST_CASE("a ring excludes each 1-2 and 1-3 pair once, however often its bonds are listed") {
  const std::vector<AtomPair> triangle_with_tail{{1, 2}, {0, 1}, {0, 2}, {0, 1}, {2, 3}, {3, 4}};
  CHECK(io::excluded_pairs({triangle_with_tail}, 6) ==
        std::vector<AtomPair>{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}});
}

TEST_CASE("exclusions = none keeps every pair") {
  CHECK(load({sample("brine.data")}, {"system.exclusions=none"}).excluded.empty());
}

TEST_CASE("copies follow one another along x first") {
  const System system = load({sample("brine.data")}, {"system.replicate=[2, 3, 1]"});
  REQUIRE(system.atoms() == 48);
  CHECK(system.excluded.size() == 36);
  check_near(system.cell->lengths(), {40, 66, 24});
  check_near(system.positions[8], {21, 2, 3});
  check_near(system.positions[16], {1, 24, 3});
}

TEST_CASE("a bond across the boundary joins the copies that lie next to each other") {
  // One hydrogen is moved by -1 cell in x and by 50 in z.
  const File data = sample("brine.data").with("1.96   2.00   3.00", "-18.04 2.00 1203.00");
  const System system = load({data}, {"system.replicate=[3, 1, 4]"});
  CHECK(system.excluded.size() == 6 * 12);
  for (const AtomPair& pair : system.excluded) {
    CHECK(norm(system.cell->minimum_image(system.positions[pair.first] - system.positions[pair.second])) < 1.6);
  }
}

TEST_CASE("a chain that is bonded to its own image becomes one longer chain") {
  const File chain{"a.data",
                   "t\n3 atoms\n3 bonds\n1 atom types\n0 3 xlo xhi\n0 9 ylo yhi\n0 9 zlo zhi\nAtoms\n\n"
                   "1 1 1 1 0 0 0\n2 1 1 1 1 0 0\n3 1 1 1 2 0 0\nBonds\n\n1 1 1 2\n2 1 2 3\n3 1 3 1\n"};
  const System system = load({chain}, {"system.replicate=[3, 1, 1]"});
  CHECK(system.excluded.size() == 2 * 9);
  for (const AtomPair& pair : system.excluded)
    CHECK(std::min(pair.second - pair.first, 9 + pair.first - pair.second) <= 2);
}

TEST_CASE("a system in vacuum cannot be replicated") {
  CHECK_THROWS_WITH(load({sample("brine.pqr")}, {"system.replicate=[2, 1, 1]"}),
                    Contains("system.replicate needs a cell"));
}

TEST_CASE("system.cell takes the place of a file's cell, and says so") {
  const System system = load({sample("brine.xyz")}, {"system.cell=[30, 30, 30, 90, 90, 60]"});
  check_near(system.cell->edge(1), {15, 15 * std::sqrt(3), 0});
  CHECK_THAT(system.description, Contains("system.cell"));
  CHECK_THROWS_WITH(load({sample("brine.xyz")}, {"system.cell=[9, 9, 9, 10, 10, 170]"}), Contains("system.cell: "));
}

TEST_CASE("two unexcluded charges at one point are refused by number") {
  const std::string twin = GENERATE("0 2 3", "10 2 3", "-1e-17 -8 503");
  CHECK_THROWS_WITH(load({charges_at("0 2 3 1\n5 5 5 1\n" + twin + " -1\n")}), Contains("a.xyz: atoms 1 and 3"));
  CHECK_THROWS_WITH(load({charges_at("1 2 3 1\n1 2 3 1\n", "")}), Contains("atoms 1 and 2"));
}

TEST_CASE("atoms may share a point if they are excluded or one has no charge") {
  CHECK_NOTHROW(load({charges_at("1 2 3 1\n1 2 3 0\n1 2 3.001 -1\n")}));
  const File shell = sample("brine.data").with("1.96", "1.00");
  CHECK_NOTHROW(load({shell}));
  CHECK_THROWS_WITH(load({shell}, {"system.exclusions=none"}), Contains("atoms 1 and 2"));
}

TEST_CASE("a system from a caller is checked like one from a file") {
  const System good{{{0, 0, 0}, {1, 0, 0}}, {1, -1}, std::nullopt, {{0, 1}}, ""};
  CHECK_NOTHROW(check_system(good));
  CHECK_THROWS_WITH(check_system({}), Contains("no atoms"));
  System bad = good;
  bad.positions[1][2] = std::nan("");
  CHECK_THROWS_WITH(check_system(bad), Contains("atom 2 has the coordinate nan"));
  bad = good;
  bad.excluded = {{0, 2}};
  CHECK_THROWS_WITH(check_system(bad), Contains("(0, 2)"));
}
