// From a point to a design, and the page of one run.

#include <fmt/core.h>

#include "reader.hpp"
#include "report/load_meter.hpp"

namespace farsim::test {
namespace {

struct Copier : Reader {
  /// The figures of a run, to the digits that the page shows.
  void check_figures() {
    const json result = json::parse(out);
    const auto on_page = [&](const std::string& name) {
      std::string number = listed("#figures", name).at(0);
      std::erase(number, ',');
      return std::stod(number);
    };
    CHECK(on_page("latency (ns)") == Approx(result["timing"]["total_ns"].get<double>()).epsilon(1e-4));
    CHECK(on_page("total force error (relative RMS)") == Approx(result["error"]["total"].get<double>()).epsilon(5e-3));
    CHECK(on_page("logic of a node (NAND gates)") == result["cost"]["logic_gates"]);
  }

  void check_copies_of(int row) {
    click(".opener button", row);
    const std::string command = text(".command pre");
    CAPTURE(command);
    REQUIRE(bash(command + " --json") == 0);
    check_figures();
    scratch.write("copied.toml", text(".config pre"));
    require_done("run copied.toml --json");
    check_figures();
  }
};

TEST_CASE_METHOD(Copier, "a tuned point's command and config give the page's figures", "[browser]") {
  open_sweep("sweep.error = 3e-2\nsweep.axes.method.solver = ['convolution', 'fft']");
  for (const int row : {0, 1}) check_copies_of(row);
}

TEST_CASE_METHOD(Copier, "so do those of sampled and grouped points, with their presets", "[browser]") {
  open_sweep(R"(
    machine.fft.radices = [2, 3]
    method.grid = [12, 12, 12]
    [sweep.axes]
    preset = ['anton1', 'anton2']
    machine.link.gbps = {from = 100, to = 1228.8, count = 4, spacing = 'geometric'}
    machine.link.axis_slowdown = [[1, 1.5, 2]]
    [[sweep.together]]
    label = ['narrow', 'wide']
    precision.grid_bits = [26, 32]
    machine.convolution.multipliers = [64, 1024]
    method.name = ['useries', 'spme']
    [sweep.sample]
    count = 3)");
  for (const int row : {0, 1, 2}) check_copies_of(row);
}

TEST_CASE_METHOD(Copier, "a file's name stays a name in the command, with or without a result", "[browser]") {
  const std::string name = "it's \"$(touch made)\" `touch made`;\\ ü.pqr";
  scratch.write(name,
                "CRYST1   12.500   12.500   12.500  90.00  90.00  90.00 P 1           1\n"
                "ATOM      1  NA  ION     1       1.000   2.000   3.000  1.0000 1.0000\n"
                "ATOM      2  CL  ION     2       4.000   4.500   5.000 -1.0000 1.0000\n");
  open_sweep(fmt::format("[sweep.axes]\nsystem.file = [{}]\nmachine.memory_kib = [500, 1]", json(name).dump()));
  check_copies_of(0);
  click(".opener button", 1);
  const std::string reason = text("#story .unsound").substr(std::string("infeasible: ").size());
  CHECK(bash(text(".command pre")) != 0);
  CHECK_THAT(err, Contains(reason));
  CHECK_FALSE(std::filesystem::exists(scratch.path() / "made"));
}

TEST_CASE_METHOD(Reader, "a point whose tuning fell short has the command that tunes it", "[browser]") {
  open_sweep("sweep.error = 1e-9\nmethod.grid = [8, 8, 8]\nmethod.spread.support = 4\nmethod.solver = 'convolution'");
  const std::string reason = text("#story .unsound").substr(std::string("inaccurate: ").size());
  CHECK(bash(text(".command pre")) == 1);
  CHECK_THAT(err, Contains(reason));
}

TEST_CASE_METHOD(Reader, "two points side by side show the keys and the figures that differ", "[browser]") {
  Table table("pair", {{"machine.memory_kib"}});
  for (const auto& [kib, ns] : {std::pair{1024, 1228.8}, {2048, 1229.2}, {4096, 614.4}}) {
    Json result = made_up_result("fft", ns);
    result["config"]["machine"] = {{"memory_kib", kib}, {"torus", {4, 4, kib / 1024}}, {"clock_ghz", 2}};
    table.add_row({kib}, "ok", "", result);
  }
  open_table(table);
  CHECK(text("#story h3") == "machine.memory_kib = 4096");
  CHECK_THAT(text("#story"), Contains("60% hop latency and 40% arithmetic") && Contains("is grid, with 75%"));
  click("#trends .dots > *", 0);
  click("#hold");
  click(".opener button", 1);
  check_page();
  CHECK(each("#keys tbody th", "e.textContent") == json{"machine.torus", "machine.memory_kib"});
  CHECK(listed("#keys", "machine.memory_kib") == json{"1024", "2048"});
  CHECK(listed("#keys", "machine.torus") == json{"4x4x1", "4x4x2"});
  CHECK(each("#figures tbody th", "e.textContent") == json{"latency (ns)"});
  CHECK(listed("#figures", "latency (ns)") == json{"1,228.8", "1,229.2", "+0.0%"});
  click(".opener button", 2);
  CHECK(listed("#figures", "latency (ns)").at(2) == "÷ 2");
  click("#hold");
  CHECK(each("#keys", "0").empty());
}

TEST_CASE("a unit's load counts tasks that overlap once") {
  LoadMeter meter(Torus({2, 1, 1}));
  for (const auto& [start, finish] : {std::pair{50, 60}, {0, 10}, {5, 20}, {6, 8}})
    meter.task_ran(1, 0, "", from_ns(start), from_ns(finish));
  CHECK(meter.unit_times(0) == std::vector{Time{}, from_ns(30)});
}

TEST_CASE_METHOD(Reader, "a run's page has its stages, its critical path, its loads and its costs", "[browser]") {
  const std::string run = "run small.toml --set machine.torus=3x2x2 --json --trace ";
  require_done(run + "alone.json");
  const json result = json::parse(out);
  require_done(run + "beside.json --report run.html");
  CHECK(json::parse(out)["timing"] == result["timing"]);
  CHECK(read_text(scratch.path() / "beside.json") == read_text(scratch.path() / "alone.json"));
  open("run.html");
  CHECK(check_page() == 8);
  CHECK_THAT(text("#setting"), Contains("3x2x2 torus"));

  const json spans = marks("#timeline .spans", "[d.lane, d.start_ns, d.end_ns]");
  for (const json& stage : result["timing"]["stages"])
    CHECK(std::count(spans.begin(), spans.end(), json{stage["name"], stage["start_ns"], stage["end_ns"]}) >= 1);
  json reached = 0;
  for (const json& span : spans) {
    if (span[0] != "whole critical path") continue;
    CHECK(span[1] == reached);
    reached = span[2];
  }
  CHECK(reached == result["timing"]["total_ns"]);

  // The network counts its busiest link by itself, and names it as "(x, y, z) +axis".
  const json& link = result["utilization"]["link"];
  const std::string busiest = link["busiest_at"];
  choose("loads.link", busiest.substr(busiest.size() - 2));
  const json loads = marks("#loads .plots > :first-child .nodes", "[`(${d.x}, ${d.y}, ${d.z})`, d.share]");
  CHECK(loads.size() == 12);
  for (const json& load : loads) {
    if (busiest.starts_with(load[0].get<std::string>()))
      CHECK(load[1].get<double>() == Approx(link["busiest"].get<double>()));
    CHECK(load[1].get<double>() <= link["busiest"].get<double>() + 1e-9);
  }

  const auto sum_of_plot = [&](const std::string& from_last) {
    double sum = 0;
    for (const double part : marks("#story figure:nth-last-child(" + from_last + ") .parts", "d.value")) sum += part;
    return sum;
  };
  CHECK(sum_of_plot("1") == result["cost"]["logic_gates"]);
  CHECK(sum_of_plot("2") == Approx(result["power"]["microjoules"].get<double>()).epsilon(1e-3));
  CHECK(sum_of_plot("3") == Approx(result["cost"]["area_mm2"].get<double>()).epsilon(1e-3));
}

}  // namespace
}  // namespace farsim::test
