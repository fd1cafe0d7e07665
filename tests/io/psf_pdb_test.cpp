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
  const File pdb =
      GENERATE(sample("brine.pdb").with("CRYST1", "REMARK"),
               sample("brine.pdb").with("20.000   22.000   24.000", " 1.000    1.000    1.000"),
               sample("brine.pdb").with("20.000   22.000   24.000", " 0.000    0.000    0.000"),
               sample("brine.pdb").with("20.000   22.000   24.000", std::string(24, ' ')),
               sample("brine.pdb").with("   20.000   22.000   24.000  90.00  90.00  90.00 P 1           1", ""));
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

TEST_CASE("Drude particles and lone pairs stand in their hosts' places, and !NNB excludes besides") {
  const File psf = sample("drude.psf"), pdb = sample("brine.pdb");
  // Only the two ends of the chain, atoms 0 and 1 against 4 to 7, are 1-4. !NNB lists one such pair.
  std::vector<AtomPair> expected;
  for (int a = 0; a < 8; ++a) {
    for (int b = a + 1; b < 8; ++b) {
      if (a > 1 || b < 4 || (a == 0 && b == 4)) expected.push_back({a, b});
    }
  }
  CHECK(load({psf, pdb}).excluded == expected);
  CHECK(load({psf.with(" DRUDE", ""), pdb}).excluded == expected);
  CHECK(load({psf.with("0.4000", "1.0000"), pdb}).excluded == expected);
  CHECK(load({psf, pdb}, {"system.replicate=2x1x3"}).excluded.size() == 6 * expected.size());
  CHECK(load({psf, pdb}, {"system.exclusions=none"}).excluded.empty());
  CHECK_THROWS_WITH(load({psf.cut_at("         7         5"), pdb}), Contains("!NUMLP ends") && Contains("truncated"));
  CHECK_THROWS_WITH(load({psf.with("8         5         4", "9         5         4"), pdb}),
                    Contains("drude.psf:28:") && Contains("from 1 to 8"));
}

TEST_CASE("a PDB record with a mistyped name is refused, and other records are skipped") {
  const File psf = sample("brine.psf"), pdb = sample("brine.pdb");
  for (const std::string typo : {"ATAM      2", "AT0M      2", "HETAM     2", "TOM       2", "          2"})
    CHECK_THROWS_WITH(load({psf, pdb.with("ATOM      2", typo)}), Contains("brine.pdb:4:") && Contains("ATOM"));
  CHECK_THROWS_WITH(load({psf, pdb.with("CRYST1", "CRYTS1")}), Contains("brine.pdb:2:") && Contains("CRYST1"));
  const std::string others =
      "SCALE1      0.050000  0.000000  0.000000        0.00000\nTITLE t= 1.0 2.0 3.0\nNEWREC 1\n";
  check_is_brine(load({psf, pdb.with("ATOM      2", others + "ATOM      2")}));
}

TEST_CASE("CHARMM coordinates may touch, lack a count or a title, and share Amber's extension") {
  const File psf = sample("brine.psf"), crd = sample("brine.crd");
  const std::vector<std::string> cell{"system.cell=[20, 22, 24]"};
  check_is_brine(load({psf, crd.with("    8\n", "    0\n")}, cell));
  check_is_brine(load({psf, File{"untitled", crd.text.substr(crd.text.find("    8\n"))}}, cell));
  const File touching =
      crd.with("    2    1 TIP3 H1     1.96000   2.00000", "    210000 TIP3 H123-100.500001000.25000");
  check_near(load({psf, touching}, cell).positions[1], {-100.5, 1000.25, 3});
  check_is_brine(load({psf, sample("brine.inpcrd").with("two", "* two").named("amber.crd")}));
}

TEST_CASE("CHARMM coordinates with a wrong count, an unknown position or no cell are refused") {
  const File psf = sample("brine.psf"), crd = sample("brine.crd");
  CHECK_THROWS_WITH(load({psf, crd}), Contains("brine.crd has no cell") && Contains("system.cell"));
  CHECK_THROWS_WITH(load({psf, crd.with("    8\n", "    9\n")}), Contains("ends after 8 of its 9 atoms"));
  CHECK_THROWS_WITH(load({psf, crd.with("    8\n", "    7\n")}), Contains("brine.crd:11:") && Contains("more lines"));
  CHECK_THROWS_WITH(load({psf, crd.with("   1.96000   2.00000   3.00000", "9999.000009999.000009999.00000")}),
                    Contains("brine.crd:5:") && Contains("unknown position"));
}
