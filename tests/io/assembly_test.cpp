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

TEST_CASE("for dispersion each format gives its atoms' C6, in kcal/mol and Å") {
  const auto c6_of = [](const std::vector<File>& files, int atom) {
    return kCoulomb * std::pow(load(files, {"method.power=6"}).charges.at(atom), 2);
  };
  CHECK(c6_of({{"a.xyz", "2\nProperties=species:S:1:C6:R:1:pos:R:3\nA 600 0 0 0\nB 15 1 0 0\n"}}, 1) == Approx(15));

  const File data = sample("brine.data");
  const std::string pairs = "Pair Coeffs\n\n1 0.15 3\n2 0 0\n3 0.05 2\n4 0.1 4\n\nAtoms";
  CHECK(c6_of({data.with("Atoms", pairs)}, 6) == Approx(4 * 0.05 * 64));

  const std::string types = "[ atomtypes ]\nOW 16 0 A 0.3 0.6\nHW 1 0 A 0 0\nCl 35 0 A 0.4 0.4";
  const auto top = [&](const std::string& rule) {
    return std::vector{sample("brine.top").with("[ atomtypes ]", "[ defaults ]\n1 " + rule + "\n" + types),
                       sample("brine.gro")};
  };
  CHECK(c6_of(top("2"), 6) == Approx(4 * 0.2 / 4.184 * std::pow(2.5, 6)));
  CHECK(c6_of(top("1"), 3) == Approx(0.3e6 / 4.184));

  File prmtop = sample("brine.prmtop");
  prmtop.text +=
      "%FLAG ATOM_TYPE_INDEX\n%FORMAT(10I2)\n 1 2 2 1 2 2 3 4\n%FLAG NONBONDED_PARM_INDEX\n%FORMAT(20I3)\n"
      "  1 -1  4  7 -1 -1  5  8  4  5  6  9  7  8  9 10\n%FLAG LENNARD_JONES_BCOEF\n%FORMAT(10E5.1)\n"
      "595.0  0.0  0.0 90.0  0.0 13.0 99.0  0.0 98.0 97.0\n";
  CHECK(c6_of({prmtop, sample("brine.inpcrd")}, 6) == Approx(13));
  CHECK(c6_of({prmtop, sample("brine.inpcrd")}, 1) == 0);
}

TEST_CASE("dispersion is refused where a file has no C6") {
  using Catch::Contains;
  const auto refusal = [](const std::vector<File>& files, const char* cause) {
    CHECK_THROWS_WITH(load(files, {"method.power=6"}), Contains(files[0].name) && Contains(cause));
  };
  for (const char* name : {"brine.xyz", "brine.pqr", "brine.data"}) refusal({sample(name)}, "has no C6");
  refusal({sample("brine.psf"), sample("brine.pdb")}, "has no C6");
  refusal({sample("brine.prmtop"), sample("brine.inpcrd")}, "gives no C6");
  refusal({sample("brine.top"), sample("brine.gro")}, "[ defaults ]");
  refusal({sample("brine.data").with("Atoms", "Pair Coeffs # buck\n\n1 1 2 3\n\nAtoms")}, "buck");
  refusal({sample("brine.data").with("Atoms", "Pair Coeffs\n\n1 1 2\n\nAtoms")}, "atom type 2");
  refusal({{"a.xyz", "1\nProperties=pos:R:3:c6:R:1\n0 0 0 -1\n"}}, "negative");
}

TEST_CASE("surroundings need a neutral periodic system") {
  using Catch::Contains;
  CHECK(load({sample("brine.xyz")}, {"system.surroundings=80"}).surroundings == 80);
  CHECK_THROWS_WITH(load({sample("brine.pqr")}, {"system.surroundings=80"}), Contains("periodic cell"));
  CHECK_THROWS_WITH(load({sample("brine.data").with("-1.000", "0.000")}, {"system.surroundings=80"}),
                    Contains("net charge"));
}
