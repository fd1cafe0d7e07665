#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("velocities may stand before an octahedron's box") {
  const System system = load({sample("brine.prmtop"), sample("octahedron.rst7")});
  check_near(system.positions[7], {14, 5.5, 19.75});
  // A truncated octahedron's cell has the volume 4 a³ / √27.
  CHECK(system.cell->volume() == Approx(4 * 30 * 30 * 30 / std::sqrt(27)).epsilon(1e-7));
}

TEST_CASE("Amber coordinates may touch") {
  const File inpcrd =
      sample("brine.inpcrd").with("   1.0000000   2.0000000   3.0000000", "-100.12345671000.5000000-200.2500000");
  check_near(load({sample("brine.prmtop"), inpcrd}).positions[0], {-100.1234567, 1000.5, -200.25});
}

TEST_CASE("an extra point that is bonded to its oxygen is excluded from the whole molecule") {
  const File prmtop =
      sample("brine.prmtop").with("       0       4       0       0", "       0       4       1       0").cut_at("\n");
  const System system = load({{prmtop.name, prmtop.text + "       9      18       2\n"}, sample("brine.inpcrd")});
  CHECK(system.excluded.size() == 3 + 6);
}

TEST_CASE("IFBOX says whether coordinates without a box are in vacuum") {
  const File prmtop = sample("brine.prmtop");
  const File no_box = GENERATE(sample("brine.inpcrd").cut_at("  20.0"),
                               sample("octahedron.rst7").cut_at("  30.0000000  30.0000000  30."));
  CHECK_THROWS_WITH(load({prmtop, no_box}), Contains("no box line") && Contains("system.cell"));
  CHECK_FALSE(load({prmtop.with("       1       0       0\n", "       0       0       0\n"), no_box}).cell);
}

TEST_CASE("with IFBOX 0, coordinates of any format without a cell are in vacuum") {
  const File prmtop = sample("brine.prmtop").with("       1       0       0\n", "       0       0       0\n");
  CHECK_FALSE(load({prmtop, sample("brine.pdb").with("CRYST1", "REMARK")}).cell);
  CHECK_FALSE(load({prmtop, sample("brine.crd")}).cell);
  check_is_brine(load({prmtop, sample("brine.pdb")}));
}

TEST_CASE("one row after two atoms is told to be velocities or a box by its values") {
  const File charges{"a.xyz", "2\nProperties=pos:R:3:charge:R:1\n0 0 0 1\n1 1 1 -1\n"};
  const std::string positions = "t\n2\n1.0 2.0 3.0 4.0 5.0 6.0\n";
  CHECK_FALSE(load({charges, {"a.rst7", positions + "0.1 0.2 0.3 0.4 0.5 0.6\n"}}).cell);
  CHECK(load({charges, {"a.rst7", positions + "9.0 9.0 9.0 90.0 90.0 90.0\n"}}).cell);
}

TEST_CASE("a damaged prmtop is refused with its section") {
  const File prmtop = sample("brine.prmtop");
  CHECK_THROWS_WITH(load({prmtop.cut_at("  7.59869910E+00  1.8")}), Contains("CHARGE ends after 5 values"));
  CHECK_THROWS_WITH(load({prmtop.cut_at("%FLAG BONDS_INC")}), Contains("no %FLAG BONDS_INC_HYDROGEN"));
  CHECK_THROWS_WITH(load({prmtop.with("      12       1", "      13       1")}), Contains("multiple of 3"));
  CHECK_THROWS_WITH(load({{"old.prmtop", "title\n     8     4\n"}}), Contains("older than Amber 7"));
}

TEST_CASE("a restart file has no second frame") {
  CHECK_THROWS_WITH(load({sample("brine.prmtop"), sample("brine.inpcrd")}, {"system.frame=1"}),
                    Contains("frame 0 alone"));
}
