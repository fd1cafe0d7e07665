#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/shell.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

struct Cli : Shell {
  Cli() { scratch.write("small.toml", read_text(scratch.path() / "small.toml") + "method.grid = [12, 12, 12]\n"); }

  json document(const std::string& arguments) {
    CAPTURE(arguments);
    const int status = farsim(arguments + " --json");
    CAPTURE(err);
    REQUIRE(status == 0);
    return json::parse(out);
  }
};

TEST_CASE_METHOD(Cli, "run gives each result field that scripts rely on, and null for what it did not check") {
  const json full = document("run small.toml");
  const json timed = document("run small.toml --timing-only");
  CHECK(full.at("format") == 1);
  CHECK(full.at("config").at("method").at("terms").is_number());
  CHECK(full.at("check").at("level") == "full");
  CHECK(timed.at("check").at("level") == "timing-only");
  CHECK(full.at("check").at("estimated_error").is_null());
  CHECK(timed.at("check").at("estimated_error").get<double>() ==
        Approx(full.at("error").at("total").get<double>()).epsilon(0.02));
  for (const json& run : {full, timed}) CHECK(run.at("wall_seconds").at("machine").get<double>() > 0);
  for (const char* field : {"/system/atoms", "/system/net_charge", "/system/excluded_pairs", "/timing/total_ns",
                            "/timing/total_cycles", "/timing/grid_ns", "/timing/grid_rounds", "/timing/grid_hops",
                            "/traffic/packet_hops", "/traffic/bytes", "/cost/logic_gates", "/cost/memory_bits"}) {
    CAPTURE(field);
    CHECK(full.at(json::json_pointer(field)).is_number());
    CHECK(full.at(json::json_pointer(field)) == timed.at(json::json_pointer(field)));
  }
  for (const char* field : {"/energy/total", "/check/mismatches", "/check/overflows", "/check/spare_bits",
                            "/check/digest", "/error/decomposition", "/error/mesh", "/error/arithmetic", "/error/total",
                            "/error/worst_atom", "/wall_seconds/golden"}) {
    CAPTURE(field);
    CHECK_FALSE(full.at(json::json_pointer(field)).is_null());
    CHECK(timed.at(json::json_pointer(field)).is_null());
  }
}

TEST_CASE_METHOD(Cli, "the machine's forces file is the reference's, to the arithmetic error") {
  REQUIRE(farsim("run small.toml --forces machine.txt") == 0);
  CHECK_THAT(out, Contains("bit-exact: 0 mismatches") && Contains("3 rounds"));
  REQUIRE(farsim("forces small.toml --forces reference.txt") == 0);
  std::istringstream machine(read_text(scratch.path() / "machine.txt"));
  std::istringstream reference(read_text(scratch.path() / "reference.txt"));
  int numbers = 0;
  for (double a = 0, b = 0; machine >> a && reference >> b; ++numbers) REQUIRE(a == Approx(b).margin(1e-3));
  CHECK(numbers == 3 * 3 * 64);
}

TEST_CASE_METHOD(Cli, "a failed check exits with 1, and bad input or an impossible design with 2") {
  const auto [arguments, status, message] = GENERATE(table<std::string, int, std::string>({
      {"run small.toml --set precision.headroom_bits=0", 1, "precision.headroom_bits"},
      {"compare small.toml --set check.max_total_error=1e-9", 1, "fft: error.total"},
      {"bench fft3d small.toml --set precision.twiddle_bits=5", 1, "error.arithmetic"},
      {"run small.toml --set machine.link.hop_nss=3", 2, "machine.link.hop_ns"},
      {"run small.toml --set machine.memory_kib=1", 2, "bytes of memory"},
      {"run small.toml --timing-only --forces f.txt", 2, "--timing-only"},
      {"run small.toml --trace t.json --trace-nodes 8", 2, "has no node"},
      {"run --machine anton9", 2, "anton2"},
      {"walk", 2, "compare"},
      {"bench", 2, "ping, traffic, fft3d"},
      {"bench ping --load 0.5", 2, "takes no --load"},
      {"bench traffic --load fast", 2, "--load must be a number"},
      {"bench fft3d --set method.grid=7x8x8", 2, "8x8x8"},
      {"bench peers small.toml --only everything", 2, "golden"},
  }));
  CAPTURE(arguments);
  CHECK(farsim(arguments) == status);
  CHECK_THAT(err, Contains(message));
}

TEST_CASE_METHOD(Cli, "the resolved config, fed back, gives the same run") {
  REQUIRE(farsim("config small.toml --machine fpga --set method.solver=FFT") == 0);
  scratch.write("resolved.toml", out);
  const json again = document("run resolved.toml");
  const json direct = document("run small.toml --machine fpga --set method.solver=FFT");
  for (const char* section : {"config", "timing", "check"}) CHECK(again.at(section) == direct.at(section));
}

TEST_CASE_METHOD(Cli, "compare labels its runs, and says which is faster") {
  const json comparison = document("compare small.toml");
  const json& runs = comparison.at("runs");
  CHECK(comparison.at("pairs").at("classic").at("fft").at("total_ns") == runs.at(1).at("timing").at("total_ns"));
  CHECK(comparison.at("pairs").at("best").at("verdict") == comparison.at("verdict"));
  CHECK(runs.at(0).at("label") == "convolution");
  CHECK(runs.at(1).at("label") == "fft");
  CHECK(runs.at(1).at("timing").at("grid_rounds") == 6);
  REQUIRE(farsim("compare small.toml") == 0);
  CHECK_THAT(out, Contains("Three rounds against six: The") && Contains("Best against best: The") &&
                      Contains("near pairs for each node"));
}

TEST_CASE_METHOD(Cli, "run takes the config that tune writes, and a missed target leaves that file alone") {
  const json tuned = document("tune small.toml --error 2e-2 --out tuned.toml");
  CHECK(tuned.at("error").at("total") <= 2e-2);
  CHECK(farsim("tune small.toml --error 1e-9 --out tuned.toml") == 1);
  CHECK_THAT(err, Contains("out of reach"));
  const json again = document("run tuned.toml");
  for (const char* section : {"config", "timing", "check", "error"}) CHECK(again.at(section) == tuned.at(section));

  const json narrow = document("tune tuned.toml --arithmetic-error 1e-3 --out narrow.toml");
  CHECK(narrow.at("cost").at("logic_gates") < tuned.at("cost").at("logic_gates"));
  CHECK(document("run narrow.toml").at("check") == narrow.at("check"));
  CHECK(farsim("tune narrow.toml --arithmetic-error 1e-3") == 2);
}

TEST_CASE_METHOD(Cli, "a tuned config holds a limit only if the user set it, or the target raised it") {
  const auto file = [&](const std::string& arguments) {
    document("tune " + arguments + " --out tuned.toml");
    return read_text(scratch.path() / "tuned.toml");
  };
  CHECK_THAT(file("small.toml --arithmetic-error 1e-4"), !Contains("[check]"));
  CHECK_THAT(file("small.toml --arithmetic-error 1e-4 --set check.max_arithmetic_error=1e-3"),
             Contains("max_arithmetic_error = 0.001 "));
  CHECK_THAT(file("small.toml --error 2e-2"), !Contains("[check]"));
  CHECK_THAT(file("tuned.toml --arithmetic-error 1e-2"), Contains("max_arithmetic_error = 0.01 "));
  CHECK(document("run tuned.toml").at("error").at("arithmetic") > 1e-3);
}

TEST_CASE_METHOD(Cli, "compare --error ranks the methods") {
  REQUIRE(farsim("compare small.toml --error 2e-2") == 0);
  CHECK_THAT(out, Contains("By total time, at an error of 0.02") && Contains("spme") && Contains("msm"));
  CHECK_THAT(out, Contains("Three rounds against six: The classic") && Contains("Best against best: The"));
}

TEST_CASE_METHOD(Cli, "the benchmark of threads runs both sides in each round") {
  const json rows = document(
                        "bench peers small.toml --only threads --rounds 2 --set method.layout=streamed "
                        "--set method.grid=16x16x16 --set method.spread.support=2")
                        .at("ratios");
  REQUIRE(rows.size() == 1);
  CHECK(rows[0].at("seconds").size() == 2);
  CHECK(rows[0].at("peer_seconds").size() == 2);
}

TEST_CASE_METHOD(Cli, "each benchmark of the machine gives timing and traffic") {
  const json result = document(GENERATE("bench ping small.toml --hops 2",
                                        "bench traffic small.toml --slots 90 --load 0.2", "bench fft3d small.toml"));
  CHECK(result.at("timing").at("total_ns") > 2 * 30 + 40);
  CHECK(result.at("traffic").at("bytes") > result.at("traffic").at("packet_hops"));
}

TEST_CASE_METHOD(Cli, "replay notices a changed outcome, and --update records the new one") {
  REQUIRE(farsim("run small.toml --record run.json") == 0);
  json record = json::parse(read_text(scratch.path() / "run.json"));
  record["outcome"]["traffic.bytes"] = 1;
  scratch.write("run.json", record.dump());
  CHECK(farsim("replay run.json") == 1);
  CHECK_THAT(out, Contains("traffic.bytes was 1,"));
  CHECK(farsim("replay --update run.json") == 0);
  CHECK(farsim("replay run.json") == 0);
}

TEST_CASE_METHOD(Cli, "a run that the first release recorded replays with its bits, and must still have them") {
  json record = json::parse(read_text(source_dir() / "tests/cli/recorded_by_0_1.json"));
  scratch.write("old.json", record.dump());
  CHECK(farsim("replay old.json") == 0);
  CHECK_THAT(out, Contains("timing.total_ns was") && Contains("the same bits; its times are from another version"));
  record["outcome"]["check.digest"] = "0";
  scratch.write("old.json", record.dump());
  CHECK(farsim("replay old.json") == 1);
}

TEST_CASE_METHOD(Cli, "a large error and a limit that is not checked are warned of, in a sweep too") {
  REQUIRE(farsim("run small.toml --timing-only --set check.max_total_error=1e-9") == 0);
  CHECK_THAT(err, Contains("warning: check.max_total_error is not checked"));
  scratch.write("study.toml", "sweep.axes.method.spread.support = [2, 6]\nsweep.axes.machine.link.hop_ns = [10, 20]");
  REQUIRE(farsim("sweep small.toml study.toml --out out") == 0);
  CHECK_THAT(err, Contains("a warning for 2 points") && Contains("error.total"));
  CHECK_THAT(read_text(scratch.path() / "out/results.csv"), Contains("error.mesh ("));
}

TEST_CASE_METHOD(Cli, "the manual's reference of keys is the program's") {
  REQUIRE(farsim("config --reference") == 0);
  CHECK_THAT(read_text(source_dir() / "docs/config.md"), Contains(out));
}

TEST_CASE_METHOD(Cli, "the manual's reference of result fields is the program's") {
  REQUIRE(farsim("config --result-fields") == 0);
  CHECK_THAT(out, Contains("| `timing.total_ns` | ns |"));
  CHECK_THAT(read_text(source_dir() / "docs/results.md"), Contains(out));
}

TEST_CASE_METHOD(Cli, "solvate gives Born's energy from a PQR file, and fails if it does not converge") {
  scratch.write("ion.pqr", "ATOM      1  NA  ION     1       0.000   0.000   0.000  1.0000 3.0000\n");
  const json ion = document("solvate --system ion.pqr --set solvent.shell=0.001");
  CHECK(ion.at("solvation").at("energy").get<double>() == Approx(-332.0637 / 2 / 3 * (1 - 1 / 80.0)).epsilon(0.01));
  CHECK(ion.at("solvation").at("iterations") > 1);
  CHECK(ion.at("config").at("solvent").at("spacing").is_number());

  CHECK(farsim("solvate --system ion.pqr --set solvent.max_iterations=1") == 1);
  CHECK_THAT(err, Contains("did not converge"));
  CHECK(farsim("solvate --system ion.pqr --set solvent.max_iterations=1 --set solvent.tolerance=0.5") == 0);
  CHECK(farsim("solvate small.toml") == 2);
  CHECK_THAT(err, Contains("no radii"));
}

}  // namespace
}  // namespace farsim::test
