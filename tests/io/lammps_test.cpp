#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("LAMMPS atoms are ordered by id, in a tilted box with an origin off zero") {
  const System system = load({sample("data.tilted")});
  CHECK(system.charges == std::vector{0.5, 1.5, -2.0});
  check_near(system.positions[0], {1, 11, -1});
  check_near(system.cell->edge(0), {10, 0, 0});
  check_near(system.cell->edge(1), {1, 8, 0});
  check_near(system.cell->edge(2), {2, -1.5, 7});
}

TEST_CASE("bonds follow their atoms' ids") {
  const File data = sample("brine.data");
  const std::string first = "1 1 1 -0.834   1.00   2.00   3.00\n";
  check_is_brine(load({data.with(first, "").with("\nBonds", first + "\nBonds")}));
  check_is_brine(
      load({data.with("6 2 2", "60 2 2").with("7 3 3", "70 3 3").with("8 4 4", "80 4 4").with("4 1 4 6", "4 1 4 60")}));
  CHECK_THROWS_WITH(load({data.with("4 1 4 6", "4 1 4 60")}), Contains("brine.data:35:") && Contains("atom 60"));
  CHECK_THROWS_WITH(load({data.with("7 3 3", "8 3 3")}), Contains("two atoms have the id 8"));
}

TEST_CASE("the forms that read_data allows give the same system") {
  const File data = sample("brine.data");
  check_is_brine(load({data.with(" # full", "")}));
  check_is_brine(load({data.with("# full", "# full/kk")}));
  check_is_brine(load({data.with("# full\n", "# my atoms\nid mol type q x y z")}));
  check_is_brine(load({data.with("zlo zhi\n", "zlo zhi\n0.0 0.0 0.0 xy xz yz\n")}));
  check_is_brine(load({data.with("Masses", "Atom Type Labels\n\n3 Na\n\nMasses").with("7 3 3", "7 3 Na")}));
  check_is_brine(load({data.with("0.0 20.0 xlo xhi\n0.0 22.0 ylo yhi\n0.0 24.0 zlo zhi",
                                 "20 0 0 avec\n0 22 0 bvec\n0 0 24 cvec\n1 1 1 abc origin")}));
}

TEST_CASE("an Atoms section that fits two styles names both, and the key that settles it") {
  const File data = sample("ambiguous.data");
  CHECK_THROWS_WITH(load({data}), Contains("style charge and style molecular") && Contains("system.atom_style"));
  CHECK(load({data}, {"system.atom_style=charge"}).charges == std::vector{1.0, 2.0});
  CHECK(load({data.with("Atoms", "Atoms # charge")}).charges == std::vector{1.0, 2.0});
  CHECK_THROWS_WITH(load({data}, {"system.atom_style=full"}), Contains("has 7 columns") && Contains("Atoms has 6"));
  CHECK_THROWS_WITH(load({data.with("1 1 1 2", "1 1 1 0.5 2").with("2 2 2 8", "2 2 2 0.5 8")}),
                    Contains("style full and style sphere"));
  CHECK_THROWS_WITH(load({data.with("1 1 1 2", "1 1 300.0 2").with("2 2 2 8", "2 2 300.0 8")}),
                    Contains("style charge and style dpd"));
}

TEST_CASE("a style without charges is refused by name") {
  const File data = sample("ambiguous.data");
  CHECK_THROWS_WITH(load({data.with("Atoms", "Atoms # molecular")}), Contains("molecular has no charges"));
  CHECK_THROWS_WITH(load({data.with("1 1 1 2", "1 1 2")}), Contains("atomic, which has no charges"));
  CHECK_THROWS_WITH(load({data.with("2 2 2 8", "2 9 2 8")}), Contains("molecular, which has no charges"));
  CHECK_THROWS_WITH(load({data.with("Atoms", "Atoms # electron")}), Contains("electron is not supported"));
}

TEST_CASE("as coordinates, a data file needs no charges") {
  const File charges = sample("ambiguous.data").with("Atoms", "Atoms # charge");
  // Two atoms, out of order, with these columns around their positions.
  const auto with_rows = [&](const std::string& comment, const std::string& before, const std::string& after) {
    const std::string rows = "2 " + before + " 8 9 10" + after + "\n1 " + before + " 2 3 4" + after + '\n';
    return File{"positions.data", charges.cut_at("Atoms").text + "Atoms" + comment + "\n\n" + rows};
  };
  const std::vector<Vec3> expected{{2, 3, 4}, {8, 9, 10}};
  for (const auto& [style, before] : {std::pair{"atomic", "1"}, {"molecular", "7 1"}, {"sphere", "1 0.5 2.5"}}) {
    for (const std::string& comment : {std::string(), std::string(" # ") + style}) {
      for (const std::string flags : {"", " 0 -1 0"}) {
        const File positions = with_rows(comment, before, flags);
        CAPTURE(positions.text);
        CHECK(load({charges, positions}).positions == expected);
        CHECK(load({charges, positions}, {"system.atom_style=charge"}).positions == expected);
      }
    }
  }
  CHECK(load({charges, with_rows(" # tri", "7 1 0 2.5", "")}).positions == expected);
  CHECK_THROWS_WITH(load({charges, with_rows("", "7 1 0 2.5", "")}), Contains("both image flags and a position"));
  CHECK_THROWS_WITH(load({charges, with_rows("", "1 0.5", " 0.0 0.0 1.0")}), Contains("name the style"));
  CHECK_THROWS_WITH(load({charges, with_rows(" # atomic", "7 1", "")}), Contains("has 5 columns"));
  CHECK(load({charges, with_rows(" # hybrid", "1", " 0.5")}).positions == expected);
  CHECK(load({charges, with_rows(" # hybrid", "1", " 0.5")}, {"system.atom_style=charge"}).positions == expected);
  CHECK(load({charges, with_rows(" # spin", "1", " 0.0 0.0 1.0 2.2")}).positions == expected);
  CHECK(load({charges, with_rows(" # dipole", "1 0.0", " 0.0 0.0 1.0")}).positions == expected);
  CHECK_THROWS_WITH(load({charges, with_rows(" # smd", "1", " 0.5")}), Contains("smd is not supported"));
}

TEST_CASE("a data file that breaks its header's promises is refused") {
  const File data = sample("brine.data");
  CHECK_THROWS_WITH(load({data.cut_at("Bonds")}), Contains("promises 4 bonds") && Contains("truncated"));
  CHECK_THROWS_WITH(load({data.with("8 atoms", "9 atoms")}), Contains("Atoms ends after 8 of the 9"));
  CHECK_THROWS_WITH(load({data.with("8 atoms", "7 atoms")}), Contains("brine.data:28:") && Contains("more lines"));
  CHECK_THROWS_WITH(load({data.with("0.0 24.0 zlo zhi", "")}), Contains("system.cell"));
  CHECK_THROWS_WITH(load({data.with("ion pair", "ion pair, units = nano")}), Contains("\"nano\" units"));
}

TEST_CASE("a molecule template is refused as what it is") {
  const File dimer{"dimer.mol", "a dimer\n2 atoms\n1 bonds\nCoords\n\n1 0 0 0\n2 1 0 0\nBonds\n\n1 1 1 2\n"};
  CHECK_THROWS_WITH(load({dimer}), Contains("dimer.mol:4:") && Contains("molecule command"));
  CHECK_THROWS_WITH(load({dimer.with("1 bonds", "2.5 mass")}), Contains("molecule command"));
}

TEST_CASE("the charge of style hybrid is found by its sub-styles, or else by the values") {
  // Two atoms, with these columns after their positions.
  const auto hybrid = [](const std::string& comment, const std::string& first, const std::string& second) {
    const std::string rows = "2 1 8 9 10 " + second + "\n1 1 2 3 4 " + first + '\n';
    return File{"a.data", sample("ambiguous.data").cut_at("Atoms").text + "Atoms" + comment + "\n\n" + rows};
  };
  const std::vector charges{0.5, -0.5};
  for (const auto& [styles, first, second] : {std::tuple{"charge bond", "0.5 1", "-0.5 1"},
                                              {"molecular charge", "1 0.5", "1 -0.5"},
                                              {"sphere charge", "1 2.5 0.5", "1 2.5 -0.5"},
                                              {"charge sphere", "0.5 1 2.5", "-0.5 1 2.5"},
                                              {"full ellipsoid", "1 0.5 0 2.5", "1 -0.5 1 2.5"},
                                              {"sphere dipole", "1 2.5 0.5 0 0.1 0", "1 2.5 -0.5 0 -0.1 0"}}) {
    for (const std::string flags : {"", " 0 -1 0"}) {
      for (const std::string& comment : {std::string(" # hybrid"), std::string(" # hybrid ") + styles}) {
        CAPTURE(styles, flags, comment);
        const System system = load({hybrid(comment, first + flags, second + flags)});
        CHECK(system.charges == charges);
        check_near(system.positions[0], {2, 3, 4});
        CHECK(system.warnings.size() == (std::string(styles) == "sphere dipole" ? 1 : 0));
      }
    }
  }
  CHECK(load({hybrid("", "1 0.5", "1 -0.5")}, {"system.atom_style=hybrid"}).charges == charges);
  CHECK_THROWS_WITH(load({hybrid(" # hybrid", "1 2 3", "1 2 3")}), Contains("name its sub-styles"));
  CHECK(load({hybrid(" # hybrid sphere charge", "1 2 3", "1 2 3")}).charges == std::vector{3.0, 3.0});
  CHECK_THROWS_WITH(load({hybrid(" # hybrid sphere bond", "1 2 3", "1 2 3")}), Contains("no charges"));
  CHECK_THROWS_WITH(load({hybrid(" # hybrid sphere charge", "1 2", "1 2")}), Contains("do not fit the comment"));
}

TEST_CASE("a tip4p pair style gives one warning, unless the file serves as coordinates") {
  const File data = sample("brine.data");
  CHECK(load({data.with("Masses", "Pair Coeffs # lj/cut/coul/long\n\n1 0.1 3.1\n\nMasses")}).warnings.empty());
  for (const std::string section : {"Pair Coeffs # lj/cut/tip4p/long/omp\n\n1 0.1 3.1\n",
                                    "PairIJ Coeffs # hybrid\n\n1 1 tip4p/long\n1 2 tip4p/long\n"}) {
    const File tip4p = data.with("Masses", section + "\nMasses");
    const System system = load({tip4p}, {"system.replicate=2x1x1"});
    REQUIRE(system.warnings.size() == 1);
    CHECK_THAT(system.warnings[0], Contains("brine.data:") && Contains("tip4p"));
    CHECK(load({sample("brine.psf"), tip4p}).warnings.empty());
  }
}

TEST_CASE("a light particle on one bond shares its core's exclusions, as under fix drude") {
  // The chain 1-2-3-4, with atom 5 on atom 1.
  const File data{"a.data",
                  "t\n5 atoms\n4 bonds\n2 atom types\n0 9 xlo xhi\n0 9 ylo yhi\n0 9 zlo zhi\nAtoms # full\n\n"
                  "5 1 2 -1 0 1 0\n1 1 1 1 0 0 0\n2 1 1 1 1 0 0\n3 1 1 1 2 0 0\n4 1 1 1 3 0 0\n"
                  "Bonds\n\n1 1 1 2\n2 1 2 3\n3 1 3 4\n4 1 1 5\nMasses\n\n1 11.6\n2 0.4\n"};
  std::vector<AtomPair> pairs{{0, 1}, {0, 2}, {0, 4}, {1, 2}, {1, 3}, {1, 4}, {2, 3}};
  CHECK(load({data.with("2 0.4", "2 1.008")}).excluded == pairs);
  pairs.push_back({2, 4});
  CHECK(load({data}).excluded == pairs);
}
