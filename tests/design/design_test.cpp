#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <nlohmann/json.hpp>
#include <set>

#include "support/shell.hpp"
#include "support/stand_in.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;
namespace fs = std::filesystem;

/// The links of small.toml take 32.3 mm².
const std::string kDesign = "design small.toml --error 2e-2 --max-area-mm2 34.5 ";
const std::string kQuick = kDesign + "quick.toml ";

struct Designer : Shell {
  /// quick.toml leaves the search few keys.
  Designer() {
    scratch.write("quick.toml", R"(
      method = { solver = "convolution", grid = [8, 8, 8], layout = "streamed", spread.window = "gaussian" }
      precision = { position_bits = 12, charge_bits = 12, force_bits = 20, table_segment_bits = 3, table_degree = 2 }
      [machine]
      memory_banks = 16
      spread = { pipelines = 5, row_points = 5 }
      interpolate = { pipelines = 5, row_points = 5 }
      adder.lanes = 16
      link = { payload_bytes = 32, buffer_bytes = 640, router_speedup = 1, injection_turn = 0 })");
  }

  json printed(const std::string& arguments, int status = 0) {
    const int found = farsim(arguments + " --json");
    CAPTURE(arguments, err);
    REQUIRE(found == status);
    json document = json::parse(out);
    document.erase("wall_seconds");
    return document;
  }

  std::vector<json> points_in(const std::string& folder) const {
    std::vector<json> results;
    for (const auto& file : fs::directory_iterator(scratch.path() / folder / "points"))
      results.push_back(json::parse(read_text(file))["result"]);
    return results;
  }
};

TEST_CASE_METHOD(Designer, "a design is within its budget, keeps the user's keys, and runs again from its file") {
  json design =
      printed(kDesign + "--max-watts 16.4 --set machine.spread.row_points=3 --set method.grid=8x8x8 --out chip.toml");
  CHECK(design["cost"]["area_mm2"] <= 34.5);
  CHECK(design["power"]["node_watts"] <= 16.4);
  CHECK(design["error"]["total"] <= 2e-2);
  CHECK(design["cost"]["max_clock_ghz"] >= 1.65);
  CHECK(design["config"]["machine"]["spread"]["row_points"] == 3);
  CHECK(design["config"]["machine"]["link"]["gbps"] == 179.2);
  CHECK(design["config"]["precision"]["grid_bits"] < 32);
  const json found = design["design"];
  design.erase("design");
  CHECK(printed("run chip.toml") == design);

  for (const json& point : points_in("chip.search")) {
    if (point["cost"]["area_mm2"] <= 34.5 && point["power"]["node_watts"] <= 16.4)
      CHECK(point["timing"]["total_ns"].get<double>() > 0.995 * found["ns"].get<double>());
  }
  CHECK_THAT(read_text(scratch.path() / "chip.search/report.html"), Contains("The fastest design within 34.5 mm"));
  CHECK(printed("report chip.search")["points"] == found["designs_tried"]);

  const auto links =
      std::ranges::find_if(found["margins"], [](const json& one) { return one["resource"] == "machine.link.gbps"; });
  REQUIRE(links != found["margins"].end());
  const json wider = printed("run chip.toml --set machine.link.gbps=197.1");
  CHECK((*links)["ns"].get<double>() == Approx(wider["timing"]["total_ns"].get<double>()));
  CHECK((*links)["area_mm2"] == wider["cost"]["area_mm2"]);
}

TEST_CASE_METHOD(Designer, "a design is within 3% of the best of a small space") {
  printed(kQuick + "--out first.toml");
  // All that stays open is the count of engines and of multipliers.
  REQUIRE(bash(R"(grep -vE '^(spread.units|interpolate.units|convolution.multipliers) ' first.toml > held.toml
                  printf '%s\n' 'machine.memory_bytes_per_cycle = 4096' >> wide.toml)") == 0);
  scratch.write("space.toml", R"([sweep.axes]
    "machine.spread.units" = [1, 2, 3, 4, 6, 9, 14]
    "machine.interpolate.units" = [1, 2, 3, 4, 6, 9, 14]
    "machine.convolution.multipliers" = [4, 8, 16, 32, 64])");
  printed("sweep held.toml wide.toml space.toml --out space");
  const std::vector<json> points = points_in("space");
  for (const double mm2 : {34.0, 34.5}) {
    double least = 1e9;
    for (const json& point : points) {
      if (point["cost"]["area_mm2"] <= mm2) least = std::min(least, point["timing"]["total_ns"].get<double>());
    }
    REQUIRE(least < 1e9);
    const json design =
        printed("design held.toml wide.toml --folder held --error 2e-2 --max-area-mm2 " + std::to_string(mm2));
    CHECK(design["timing"]["total_ns"] <= 1.03 * least);
  }
}

TEST_CASE_METHOD(Designer, "a search that was stopped, or shared among tasks, ends in the same design") {
  const json whole = printed(kQuick + "-j 1");
  {
    Process stopped({"bash", "-c", "exec " + farsim_words({})[0] + " " + kQuick + "--folder parts"}, scratch.path());
    const fs::path points = scratch.path() / "parts/points";
    REQUIRE(eventually([&] { return fs::exists(points) && !fs::is_empty(points); }));
    kill(stopped.id(), SIGKILL);
  }
  write_stand_in(scratch, "sbatch", "for k in 1 2; do SLURM_ARRAY_TASK_ID=$k sh job.sh > $k.log & done; wait; echo 7");
  REQUIRE(bash("PATH=$PWD:$PATH farsim " + kQuick + "--folder parts --slurm 2") == 0);
  CHECK_THAT(read_text(scratch.path() / "parts/slurm/2.log"), Contains("The fastest within the budget"));
  const auto last_change = fs::last_write_time(scratch.path() / "parts/searches");
  CHECK(printed(kQuick + "--folder parts") == whole);
  CHECK(fs::last_write_time(scratch.path() / "parts/searches") == last_change);
}

TEST_CASE_METHOD(Designer, "a budget that nothing meets gives the nearest design, and what stands in the way") {
  const std::string tight = "design small.toml quick.toml --error 2e-2 --max-area-mm2 10 --folder both --out chip.toml";
  const json nearest = printed(tight, 1);
  CHECK(nearest["design"]["within_budget"] == false);
  CHECK(nearest["config"]["machine"]["spread"]["units"] == 1);
  CHECK(nearest["config"]["machine"]["convolution"]["multipliers"] <= 4);  // Fewer need a longer program.
  for (const json& point : points_in("both")) CHECK(point["cost"]["area_mm2"] >= nearest["cost"]["area_mm2"]);
  CHECK_THAT(err, Contains("32.26 is for the links") && Contains("--vary machine.link.gbps"));
  CHECK_FALSE(fs::exists(scratch.path() / "chip.toml"));

  const json design = printed(tight + " --vary machine.link.gbps");
  CHECK(design["cost"]["area_mm2"] <= 10);
  CHECK(design["config"]["machine"]["link"]["gbps"] < 56);
}

TEST_CASE_METHOD(Designer, "one chip serves several systems, each on a torus of its own") {
  scratch.write("large.toml", "system.water_molecules = 125\nmachine.torus = [3, 3, 3]");
  const std::string both = kQuick + "--for small.toml --for large.toml ";
  const json small = printed(both + "--vary machine.torus --out chip.toml");
  json large = printed("run chip.2.toml");
  CHECK(large["system"]["atoms"] == 375);
  CHECK(large["timing"] == small["design"]["other_runs"][0]["timing"]);
  CHECK(large["error"]["total"] <= 2e-2);
  CHECK(large["config"]["precision"] == small["config"]["precision"]);
  large["config"]["machine"]["torus"] = small["config"]["machine"]["torus"];
  CHECK(large["config"]["machine"] == small["config"]["machine"]);

  scratch.write("large.toml", "machine.memory_kib = 100");
  CHECK(farsim(both) == 2);
  CHECK_THAT(err, Contains("machine.memory_kib differs"));
}

TEST_CASE_METHOD(Designer, "for a whole step it also tries the other import and a longer cutoff") {
  scratch.write("step.toml", R"(system.water_molecules = 27
    step = { whole = true, least_cutoff = 4, far_every = 3 }
    machine = { torus = [2, 1, 1], pair = { match_units = 8, forces_per_cycle = 1 } })");
  const json design = printed("design step.toml quick.toml --error 5e-2 --max-area-mm2 16 --folder steps");
  CHECK(design["cost"]["area_mm2"] <= 16);
  CHECK(design["design"]["ns"].get<double>() == Approx(design["step"]["mean_ns"].get<double>()));
  std::set<json> cutoffs, imports, pipelines;
  for (const json& point : points_in("steps")) {
    cutoffs.insert(point["config"]["method"]["cutoff"]);
    imports.insert(point["config"]["step"]["import"]);
    pipelines.insert(point["config"]["machine"]["pair"]["pipelines"]);
  }
  CHECK(*cutoffs.begin() == 4);
  CHECK(cutoffs.size() > 1);
  CHECK(imports.size() == 2);
  CHECK(pipelines.size() > 2);
}

TEST_CASE_METHOD(Designer, "design refuses what it cannot do, and says why") {
  const auto [arguments, status, cause] = GENERATE(table<std::string, int, std::string>({
      {"design small.toml --error 1e-3", 2, "--max-area-mm2"},
      {kQuick + "--vary machine.clock_ghz", 2, "machine.link.gbps or machine.torus"},
      {kQuick + "--slurm 2", 2, "--folder"},
      {kQuick + "--set method.spread.support=2", 1, "method.spread.support"},
      {kQuick + "--set machine.memory_kib=1", 2, "machine.memory_kib"},
  }));
  CAPTURE(arguments);
  CHECK(farsim(arguments) == status);
  CHECK_THAT(err, Contains(cause));
}

}  // namespace
}  // namespace farsim::test
