#include "io/load_system.hpp"
#include "samples.hpp"
#include "support/environment.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

const File kIonPair{"ions.xyz", "2\nProperties=pos:R:3:charge:R:1\n0 0 0 1\n1 1 1 -1\n"};

}  // namespace

TEST_CASE("gro columns may touch and have more decimals, and the box may have nine values") {
  const System system = load({kIonPair, sample("frames.gro")});
  check_near(system.positions[0], {-1001.2345, 10005, 2.3});
  check_near(system.positions[1], {10, 20, -5});
  check_near(system.cell->edge(1), {10, 28, 0});
  check_near(system.cell->edge(2), {-10, 14, 25});
}

TEST_CASE("system.frame picks a frame of a gro file") {
  check_near(load({kIonPair, sample("frames.gro")}, {"system.frame=1"}).positions[1], {4, 5, 6});
  CHECK_THROWS_WITH(load({kIonPair, sample("frames.gro")}, {"system.frame=2"}), Contains("the last frame here is 1"));
}

TEST_CASE("a gro line with no blank in it is refused") {
  CHECK_THROWS_WITH(load({kIonPair, {"a.gro", "1\n1\n1-1.0-2.0-3.0-4.0\n"}}), Contains("a.gro"));
}

TEST_CASE("a gro count that is wrong is refused") {
  const File top = sample("brine.top"), gro = sample("brine.gro");
  CHECK_THROWS_WITH(load({top, gro.with("    8\n", "    7\n")}),
                    Contains("brine.gro:10:") && Contains("box must follow"));
  CHECK_THROWS_WITH(load({top, gro.with("    8\n", "    9\n")}), Contains("brine.gro:11:"));
}

TEST_CASE("bonds and constraints exclude; restraints and the making of a virtual site do not") {
  const System system = load({sample("sites.top"), sample("brine.gro")});
  CHECK(system.excluded == std::vector<AtomPair>{{0, 1}, {0, 5}, {2, 3}, {4, 6}});
}

TEST_CASE("#define chooses a branch") {
  const File top = sample("sites.top"), gro = sample("brine.gro");
  CHECK(load({top.with("[ moleculetype ]", "#define RIGID\n[ moleculetype ]"), gro}).excluded.size() == 3);
  CHECK_THROWS_WITH(load({top.with("[ moleculetype ]", "#define NEVER\n[ moleculetype ]"), gro}),
                    Contains("not reached"));
  check_is_brine(load({sample("brine.top").with("#include", "#define FLEXIBLE\n#include"), gro}));
}

TEST_CASE("an include is found beside the file that names it") {
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("a.top", sample("brine.top").with("water.itp", "my.ff/all.itp").text);
  config.coordinates = scratch.write("a.gro", sample("brine.gro").text);
  scratch.write("my.ff/all.itp", "#include \"inner.itp\"");
  scratch.write("my.ff/inner.itp", sample("water.itp").text);
  check_is_brine(load_system(config));
}

TEST_CASE("an include is found in GMXLIB, and among the installed force fields") {
  const ScratchDir library;
  library.write("top/my.ff/water.itp", sample("water.itp").text);
  const std::vector<File> files{sample("brine.top").with("water.itp", "my.ff/water.itp"), sample("brine.gro")};
  CHECK_THROWS_WITH(load(files), Contains("brine.top:7:") && Contains("my.ff/water.itp") && Contains("GMXLIB"));
  const std::string variable = GENERATE("GMXLIB", "GMXDATA");
  const std::string folder = library.path();
  const ScopedVariable set(variable, variable == "GMXLIB" ? "/nowhere:" + folder + "/top" : folder);
  CHECK_NOTHROW(check_is_brine(load(files)));
}

TEST_CASE("a fault in an included file is reported at its own line") {
  const File water = sample("water.itp").with("0.417", "0,417");
  CHECK_THROWS_WITH(load({sample("brine.top"), sample("brine.gro"), water}), Contains("water.itp:6: a charge"));
}

TEST_CASE("a topology that grompp would refuse is refused") {
  const File top = sample("brine.top");
  CHECK_THROWS_WITH(load({top.with("CL  1", "BR  1")}), Contains("no [ moleculetype ] named \"BR\""));
  CHECK_THROWS_WITH(load({top.with("Na 11", "K 11")}), Contains("no [ atomtypes ] gives one for \"Na\""));
  CHECK_THROWS_WITH(load({top.with("[ system ]", "[ bond ]")}), Contains("unknown directive"));
  CHECK_THROWS_WITH(load({top.with("[ system ]", "#ifdef X")}), Contains("lacks an #endif"));
  CHECK_THROWS_WITH(load({top.with("[ system ]", "#else")}), Contains("without an #ifdef"));
  CHECK_THROWS_WITH(load({sample("water.itp")}), Contains("itp file"));
}

TEST_CASE("a directive behind a no-break space is not skipped") {
  CHECK_THROWS_WITH(load({sample("sites.top").with("[ bonds ]", "[ angles ]\n\u00a0[ bonds ]")}),
                    Contains("a directive must start its line"));
}

TEST_CASE("a defined word is replaced after a sign, and within another definition") {
  const File top = sample("brine.top"), gro = sample("brine.gro");
  check_is_brine(load({top.with("CHLORIDE -1.0", "Q 1.0").with("CHLORIDE", "-Q"), gro}));
  check_is_brine(load({top.with("CHLORIDE -1.0", "CHLORIDE -Q\n#define Q ONE\n#define ONE 1.0 ; e"), gro}));
  check_is_brine(load({top.with("CHLORIDE -1.0", "Q 1.0\n#define CHLORIDE -Q\n#define CL CL\n#define SO x"), gro}));
  check_is_brine(load({top.with("CHLORIDE", "q_Cl-").with("CHLORIDE", "q_Cl-"), gro}));
  CHECK_THROWS_WITH(load({top.with("  CHLORIDE", "-CHLORIDE"), gro}), Contains("a charge") && Contains("--1.0"));
}

TEST_CASE("names may hold brackets, and text may follow a count") {
  const File top = sample("brine.top"), gro = sample("brine.gro");
  check_is_brine(load({top.with("CL 1\n", "Cl[-] 1\n").with("CL  1", "Cl[-] 1").with("NA NA", "NA Na[1]"), gro}));
  check_is_brine(load({top.with("SOL 2", "SOL 2 waters").with("NA  1", "NA 1#added"), gro}));
}

TEST_CASE("a comment that ends in a backslash hides no command or directive, and hides data only with a warning") {
  const File top = sample("brine.top"), gro = sample("brine.gro"), water = sample("water.itp");
  const std::string comment = "; from C:\\work\\\n";
  const System quiet = load({top.with("#include", comment + "#include").with("-1.0\n", "-1.0 " + comment), gro,
                             water.with("[ mol", "; water\n[ mol")});
  check_is_brine(quiet);
  CHECK(quiet.warnings.empty());

  const System directive = load({top, gro, water.with("[ settles ]", comment + "[ settles ]")});
  check_is_brine(directive);
  CHECK_THAT(directive.warnings.at(0), Contains("water.itp:15:") && Contains("farsim reads it"));

  // grompp 2026.3 drops this line too.
  const System data = load({top, gro, water.with("[ settles ]\n", "[ settles ]\n" + comment)});
  CHECK(data.excluded.empty());
  CHECK_THAT(data.warnings.at(0), Contains("water.itp:16:") && Contains("remove the backslash"));
}

TEST_CASE("an nrexcl that would keep a 1-3 pair of charges gives a warning") {
  const File top = sample("brine.top").with("#include", "#define FLEXIBLE\n#include"), gro = sample("brine.gro");
  const File water = sample("water.itp").with("SOL 2", "SOL 1");
  CHECK(load({top, gro}).warnings.empty());
  CHECK_THAT(load({top, gro, water}).warnings.at(0), Contains("\"SOL\" has nrexcl = 1"));
  CHECK(load({top, gro, water.with("#else", "[ exclusions ]\n2 3\n#else")}).warnings.empty());
  CHECK(load({top, gro, water}, {"system.exclusions=none"}).warnings.empty());
}

TEST_CASE("an exclusion must name atoms of its molecule") {
  CHECK_THROWS_WITH(load({sample("sites.top").with("6 1\n", "6 1 9\n")}),
                    Contains("sites.top:") && Contains("from 1 to 8"));
}
