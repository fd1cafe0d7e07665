// Each folder of cases/ is a small input that is easy to misread. Its case.json has the arguments, the right outcome,
// and where that comes from.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "support/shell.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;
using nlohmann::json;

namespace {

std::filesystem::path cases() { return source_dir() / "tests/faults/cases"; }

void check_result(const json& result, const json& expected) {
  const json& system = result.at("system");
  CHECK(system.at("atoms") == expected.at("atoms"));
  CHECK(system.at("excluded_pairs") == expected.at("excluded_pairs"));
  CHECK(system.at("cell") == expected.at("cell"));
  CHECK(system.at("net_charge").get<double>() == Approx(expected.at("net_charge").get<double>()).margin(1e-8));
  // The expected energies have six decimals.
  CHECK(result.at("energy").at("total").get<double>() ==
        Approx(expected.at("energy").get<double>()).epsilon(0).margin(1e-6));
}

}  // namespace

TEST_CASE("every awkward input gives its case.json") {
  int folders = 0;
  for (const auto& folder : std::filesystem::directory_iterator(cases())) {
    ++folders;
    Shell shell;
    copy(folder.path(), shell.scratch.path());
    const json known = json::parse(read_text(folder.path() / "case.json"));
    const json& expected = known.at("expected");
    const int status = shell.run(farsim_words(known.at("args").get<Words>()));
    CAPTURE(folder.path().filename(), shell.err);
    CHECK(status == (expected.contains("refusal") ? 2 : 0));
    if (expected.contains("refusal")) {
      CHECK_THAT(shell.err, Contains(expected["refusal"].get<std::string>()));
    } else if (expected.contains("warning")) {
      CHECK_THAT(shell.err, Contains("farsim: warning: ") && Contains(expected["warning"].get<std::string>()));
    } else if (status == 0) {
      CHECK(shell.err.empty());
      check_result(json::parse(shell.out), expected);
    }
  }
  CHECK(folders >= 16);
}

TEST_CASE_METHOD(Shell, "every command that reads a system prints its warning, once") {
  copy(cases() / "lmp-tip4p", scratch.path());
  scratch.write("tip4p.toml", "system.file = 'mol.data'\nmachine.torus = [1, 1, 1]\n");
  scratch.write("sweep.toml", "[sweep.axes]\n'system.exclusions' = ['bonded', 'none']\n");
  const std::string command =
      GENERATE("config", "forces", "run --timing-only", "compare --timing-only", "tune --error 0.1",
               "tune --arithmetic-error 0.01", "sweep sweep.toml --dry-run");
  CAPTURE(command);
  farsim(command + " tip4p.toml");
  const std::string warning = "mol.data:19: a tip4p pair style";
  CHECK_THAT(err, Catch::StartsWith("farsim: warning: ") && Contains(warning));
  CHECK(err.find(warning) == err.rfind(warning));
}

TEST_CASE_METHOD(Shell, "a config in vacuum is printed as it is given") {
  REQUIRE(farsim("config small.toml --set system.cell=none --set method.name=ewald") == 0);
  CHECK_THAT(out, Contains("cell = \"none\""));
  scratch.write("printed.toml", out);
  REQUIRE(farsim("forces printed.toml --json") == 0);
  CHECK(json::parse(out).at("system").at("cell").is_null());
}

TEST_CASE_METHOD(Shell, "a sweep reads all its frames in one pass, so a pipe can hold them") {
  std::string frames;
  for (const std::string x : {"1", "2", "3"})
    frames += "2\nLattice=\"20 20 20\" Properties=pos:R:3:charge:R:1\n0 0 0 1\n" + x + " 0 0 -1\n";
  scratch.write("frames.xyz", frames);
  scratch.write("sweep.toml", "[sweep.axes]\n'system.replicate' = ['1x1x1', '2x1x1']\n'system.frame' = [2, 0, 1]\n");
  const int status = bash("farsim sweep sweep.toml --dry-run --json --system <(cat frames.xyz)");
  CAPTURE(err);
  REQUIRE(status == 0);
  CHECK(json::parse(out).at("points") == 6);
}
