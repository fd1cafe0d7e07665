#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("a PSF's charges are found in XPLOR files, and where the segment is blank") {
  const File pdb = sample("brine.pdb");
  check_is_brine(load({sample("brine.psf").with("PSF", "PSF EXT XPLOR").with("OT ", "OG2D1_LONG "), pdb}));
  check_is_brine(load({sample("brine.psf").with("1 A    1", "1      1"), pdb}));
  check_is_brine(load({sample("extended.psf").with("1 SOLVENT", "1        "), pdb}));
}

TEST_CASE("a PSF whose counts are wrong is refused") {
  const File psf = sample("brine.psf");
  CHECK_THROWS_WITH(load({psf.with("8 !NATOM", "9 !NATOM")}), Contains("promises 9 atoms, but there are 8"));
  CHECK_THROWS_WITH(load({psf.with("8 !NATOM", "7 !NATOM")}),
                    Contains("brine.psf:14:") && Contains("more than its count"));
  CHECK_THROWS_WITH(load({psf.with("4 !NBOND", "3 !NBOND")}), Contains("more than its count"));
  CHECK_THROWS_WITH(load({psf.cut_at("       4 !NBOND")}), Contains("truncated"));
  CHECK_THROWS_WITH(load({psf.with("4       6\n", "4       9\n")}),
                    Contains("brine.psf:17:") && Contains("from 1 to 8"));
}

TEST_CASE("a PDB file with no cell, or with a placeholder, asks for system.cell") {
  const File psf = sample("brine.psf");
  const File pdb = GENERATE(sample("brine.pdb").with("CRYST1", "REMARK"),
                            sample("brine.pdb").with("20.000   22.000   24.000", " 1.000    1.000    1.000"),
                            sample("brine.pdb").with("20.000   22.000   24.000", " 0.000    0.000    0.000"));
  CHECK_THROWS_WITH(load({psf, pdb}), Contains("brine.pdb") && Contains("CRYST1") && Contains("system.cell"));
  check_is_brine(load({psf, pdb}, {"system.cell=[20, 22, 24]"}));
}

TEST_CASE("serials past 99,999 are read however the writer spelt them") {
  const std::string serial =
      GENERATE("ATOM  *****", "ATOM  186a0", "ATOM  A0000", "ATOM 100000", "ATOM  100000", "HETATM100000");
  check_is_brine(load({sample("brine.psf"), sample("brine.pdb").with("ATOM      2", serial)}));
}

TEST_CASE("PDB coordinates may touch, and may have fewer decimals to fit") {
  const File pdb = sample("brine.pdb").with("   1.000   2.000   3.000", "-1234.561000.125-100.500");
  check_near(load({sample("brine.psf"), pdb}).positions[0], {-1234.56, 1000.125, -100.5});
}

TEST_CASE("system.frame picks a PDB model, with its own cell") {
  const std::vector<File> files{sample("brine.psf"), sample("models.pdb")};
  const System second = load(files, {"system.frame=1"});
  check_near(second.positions[0], {2, 2, 3});
  check_near(second.cell->lengths(), {21, 22, 24});
  CHECK_THROWS_WITH(load(files, {"system.frame=2"}), Contains("system.frame is 2, but the last frame here is 1"));
}

TEST_CASE("a model without ENDMDL keeps its own cell, whether cells stand before the atoms or after them") {
  const File leading = sample("models.pdb").with("ENDMDL\n", "").with("ENDMDL\n", "");
  const std::string rest = "   22.000   24.000  90.00  90.00  90.00 P 1           1\n";
  const File trailing = leading.with("CRYST1   20.000" + rest, "")
                            .with("CRYST1   21.000", "CRYST1   20.000")
                            .with("END\n", "CRYST1   21.000" + rest);
  for (const File& pdb : {leading, trailing}) {
    check_is_brine(load({sample("brine.psf"), pdb}));
    check_near(load({sample("brine.psf"), pdb}, {"system.frame=1"}).cell->lengths(), {21, 22, 24});
  }
}
