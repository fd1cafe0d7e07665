#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("XYZ columns stand in any order, among other keys and properties") {
  const System system = load({sample("frames.xyz")});
  CHECK(system.charges == std::vector{1.0, -1.0});
  check_near(system.positions[1], {4, 5, 6});
  check_near(system.cell->edge(1), {1, 8, 0});
  check_near(system.cell->edge(2), {2, 3, 7});
}

TEST_CASE("each XYZ frame has its own columns and cell") {
  const System system = load({sample("frames.xyz")}, {"system.frame=1"});
  CHECK(system.charges == std::vector{2.0, -2.0});
  check_near(system.positions[0], {1.5, 2, 3});
  CHECK_FALSE(system.cell);
  CHECK_THROWS_WITH(load({sample("frames.xyz")}, {"system.frame=2"}), Contains("the last frame here is 1"));
}

TEST_CASE("a calculator's charges win over the initial ones") {
  CHECK(load({{"a.xyz", "1\nProperties=pos:R:3:charge:R:1:initial_charges:R:1\n0 0 0 0.8 1\n"}}).charges[0] == 0.8);
}

TEST_CASE("an XYZ cell is never dropped in silence") {
  const File xyz = sample("brine.xyz");
  CHECK_THROWS_WITH(load({xyz.with("T T T", "T T F")}), Contains("some axes only") && Contains("system.cell"));
  CHECK_THROWS_WITH(load({xyz.with("Lattice", "Latice")}), Contains("no Lattice"));
  CHECK_THROWS_WITH(load({xyz.with("Lattice", "by=\"me Lattice")}), Contains("hides Lattice"));
  CHECK_THROWS_WITH(load({xyz.with("\"20.0", "“20.0")}), Contains("straight double quotes"));
  CHECK_THROWS_WITH(load({xyz.with("22.0", "0.0")}), Contains("brine.xyz:2:") && Contains("no volume"));
}

TEST_CASE("an XYZ count that is wrong is refused") {
  CHECK_THROWS_WITH(load({sample("brine.xyz").with("8\n", "7\n")}),
                    Contains("brine.xyz:10:") && Contains("more lines"));
  CHECK_THROWS_WITH(load({sample("brine.xyz").with("8\n", "9\n")}), Contains("ends after 8 of its 9 atoms"));
}

TEST_CASE("commas and brackets may part the items of a quoted Lattice or pbc") {
  const File atom{"a.xyz", "1\nProperties=pos:R:3:charge:R:1 KEYS\n0 0 0 1\n"};
  for (const std::string keys :
       {"Lattice=\"5,0,0,1,6,0,0,0,7\" pbc=\"T,T,T\"", "Lattice='5, 0, 0, 1, 6, 0, 0, 0, 7' pbc=T,T,T",
        "Lattice=\"[[5, 0, 0], [1, 6, 0], [0, 0, 7]]\" pbc=\"[True, True, True]\""}) {
    check_near(load({atom.with("KEYS", keys)}).cell.value().edge(1), {1, 6, 0});
  }
  CHECK_FALSE(load({sample("brine.xyz").with("T T T", "F, F, F")}).cell);
  CHECK_THROWS_WITH(load({sample("brine.xyz").with("22.0", "22,5")}), Contains("decimal points"));
}
