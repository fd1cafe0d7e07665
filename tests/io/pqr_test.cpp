#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("PQR fields may touch, and an element may follow") {
  const System system = load({sample("touching.pqr")});
  CHECK(system.charges == std::vector{-0.834, 0.417});
  check_near(system.positions[0], {-67, -100.5, 999});
  check_near(system.positions[1], {1000.25, 1001.5, 1002.75});
}

TEST_CASE("a PQR atom may have a chain or none, and loose numbers") {
  const System system = load({{"a.pqr", "ATOM 1 NA ION B 7 1.5 2.5 3.5 1.00 2.00\nATOM 2 CL ION 8 4 5 6 -1 1.8\n"}});
  CHECK(system.charges == std::vector{1.0, -1.0});
  check_near(system.positions[0], {1.5, 2.5, 3.5});
  check_near(system.positions[1], {4, 5, 6});
}

TEST_CASE("a PQR system is in vacuum, unless it has the cell of a simulation") {
  const File pqr = sample("brine.pqr");
  const std::string cell = "CRYST1   20.000   22.000   24.000  90.00  90.00  90.00 ";
  CHECK_FALSE(load({pqr}).cell);
  CHECK_FALSE(load({pqr.with("REMARK", cell + "P 1 21 1      2\nREMARK")}).cell);
  check_is_brine(load({pqr.with("REMARK", cell + "P 1           1\nREMARK")}));
}

TEST_CASE("a PQR atom with a field too few or too many is refused") {
  CHECK_THROWS_WITH(load({sample("brine.pqr").with(" 1.5000\n", "\n")}),
                    Contains("brine.pqr:2:") && Contains("radius"));
  CHECK_THROWS_WITH(load({sample("brine.pqr").with("1.5000\n", "1.5000 0.1\n")}), Contains("brine.pqr:2:"));
}

TEST_CASE("occupancies are not taken for charges, whatever the file's name") {
  CHECK_THROWS_WITH(load({sample("brine.pdb").named("renamed.pqr")}), Contains("no charges"));
  check_is_brine(load({sample("brine.psf"), sample("brine.pdb").named("renamed.pqr")}));
  CHECK_THROWS_WITH(load({sample("brine.pdb").with("1.00  0.00", "0.35 12.10").named("a.pqr")}), Contains("occupancy"));
  const File loose{"a.pqr",
                   "ATOM 1 NA ION 1 1.0 2.0 3.0 1.00 1.50\nATOM 2 NA ION 2 4.0 2.0 3.0 0.50 1.50\n"
                   "ATOM 3 NA ION 3 7.0 2.0 3.0 1.00 1.50\n"};
  CHECK(load({loose}).charges == std::vector{1.0, 0.5, 1.0});
  CHECK_THROWS_WITH(load({loose.with("1.50", "23.50")}), Contains("occupancy"));
}

TEST_CASE("joined PQR files lose no atoms") {
  const std::string first = sample("brine.pqr").text, second = sample("touching.pqr").text;
  CHECK(load({{"a.pqr", first + second}}).atoms() == 10);
  CHECK_THROWS_WITH(load({{"a.pqr", first + "\xef\xbb\xbf" + second}}),
                    Contains("a.pqr:12:") && Contains("must start with ATOM or HETATM"));
  CHECK_THROWS_WITH(load({{"a.pqr", first + "END" + second}}), Contains("must start with ATOM or HETATM"));
}
