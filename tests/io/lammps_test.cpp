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
  CHECK_THROWS_WITH(load({data.with("Atoms", "Atoms # hybrid")}), Contains("hybrid is not supported"));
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
  CHECK_THROWS_WITH(load({charges, with_rows(" # hybrid", "1", " 0.5")}), Contains("hybrid is not supported"));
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
