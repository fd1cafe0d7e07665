#include <catch2/catch.hpp>

#include "workspace.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

/// Every field of a single run that is not null, a list or a wall time. A sweep measures errors, and estimates none.
void check_row(const Row& row, const json& result, const std::string& part = "") {
  const json fields = result.flatten();
  int compared = 0;
  for (const auto& field : fields.items()) {
    std::string name = field.key().substr(1);
    std::replace(name.begin(), name.end(), '/', '.');
    const bool in_list = field.key().find_first_of("0123456789") != std::string::npos;
    if (!name.starts_with(part) || in_list || field.value().is_null() || name.starts_with("wall_") ||
        name == "format" || name == "check.status" || name == "check.estimated_error")
      continue;
    CAPTURE(name);
    const std::string& cell = row.at(name);
    CHECK((field.value().is_string() ? json(cell) : json::parse(cell)) == field.value());
    ++compared;
  }
  CHECK(compared > 3);
}

struct Rig : Workspace {
  json single_run(const Row& row, const Words& keys, const Words& options = {}, const std::string& prefix = "") {
    Words words = farsim_words({"run", "small.toml", "--json"});
    words.insert(words.end(), options.begin(), options.end());
    for (const std::string& key : keys) words.push_back("--set=" + key + "=" + row.at(prefix + key));
    REQUIRE(run(words) == 0);
    return json::parse(out);
  }
};

TEST_CASE_METHOD(Rig, "rows equal single runs, and only the first point of each input is checked in full") {
  write_study(
      "[sweep.axes]\nmachine.torus = ['2x2x2', '1x2x3']\nmachine.link.hop_ns = [10, 80]\nmethod.solver = "
      "['convolution', 'fft']");
  const Words axes{"machine.torus", "machine.link.hop_ns", "method.solver"};
  CHECK(sweep("out")["run"] == 8);
  const Rows rows = table("out");
  REQUIRE(rows.size() == 8);
  CHECK(rows[7].at("machine.torus") == "1x2x3");
  CHECK(stored("out/errors").size() == 2);
  CHECK(stored("out/reference").size() == 3);  // The exact answer, and the two parts of the one splitting.
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const json full = single_run(rows[i], axes);
    check_row(rows[i], i < 2 ? full : single_run(rows[i], axes, {"--timing-only"}));
    check_row(rows[i], full, "error.");
    check_row(rows[i], full, "energy.");
    CHECK(rows[i].at("check.mismatches") == (i < 2 ? "0" : ""));
  }

  CHECK(sweep("out", {"--check-all"})["run"] == 6);
  for (const Row& row : table("out")) check_row(row, single_run(row, axes));
}

TEST_CASE_METHOD(Workspace, "points that share errors get the verdicts of their own full runs") {
  write_study(
      "[sweep.axes]\nprecision.headroom_bits = [0, 6]\ncheck.max_total_error = [1, 1e-9]\nmachine.link.hop_ns = [10, "
      "20]");
  sweep("shared");
  sweep("full", {"--check-all"});
  CHECK(column(table("shared"), "status") ==
        Words{"overflow", "overflow", "overflow", "overflow", "ok", "ok", "inaccurate", "inaccurate"});
  CHECK(column(table("shared"), "reason") == column(table("full"), "reason"));
}

TEST_CASE_METHOD(Workspace, "a design that cannot work is a row with a reason, and the next one gives the errors") {
  write_study("[sweep.axes]\nmachine.link.buffer_bytes = [8, 4096]\nmachine.memory_kib = [1, 500, 600]");
  CHECK(sweep("out")["status"]["infeasible"] == 4);
  const Rows rows = table("out");
  CHECK_THAT(rows[0].at("reason"), Contains("must hold one largest packet"));
  CHECK_THAT(rows[3].at("reason"), Contains("memory"));
  CHECK(column(rows, "check.level") == Words{"", "", "", "", "full", "timing-only"});
  CHECK(std::stod(rows[5].at("error.total")) > 0);
  CHECK(sweep("out")["run"] == 0);
}

TEST_CASE_METHOD(Rig, "with sweep.error each row meets it, records its choice, and shares its tuning") {
  write_study(
      "[sweep.axes]\nsweep.error = [1e-2, 1e-12]\nmachine.link.hop_ns = [10, 80]\nmethod.solver = ['convolution', "
      "'fft']");
  const Words fixed{"--set=method.spread.support=6"};
  sweep("out", fixed);
  CHECK(stored("out/shortlists").size() == 4);
  const Rows rows = table("out");
  REQUIRE(rows.size() == 8);
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(rows[i].at("status") == "ok");
    CHECK(rows[i].at("config.method.solver") == rows[i].at("method.solver"));
    CHECK(std::stod(rows[i].at("error.total")) <= 1e-2);
    Words chosen{"machine.link.hop_ns"};
    for (const auto& [name, cell] : rows[i]) {
      if (name.starts_with("config.method.") && !cell.empty()) chosen.push_back(name.substr(7));
    }
    const json again = single_run(rows[i], chosen, {}, "config.");
    check_row(rows[i], again, "timing.");
    check_row(rows[i], again, "error.");
    CHECK(rows[i + 4].at("status") == "inaccurate");
    CHECK_FALSE(rows[i + 4].at("reason").empty());
  }
  CHECK(rows[0].at("check.level") == "full");
  CHECK(sweep("out", fixed)["run"] == 0);
}

TEST_CASE_METHOD(Workspace, "the system, its frame and the preset are axes, with paths from the sweep's file") {
  std::filesystem::create_directory(scratch.path() / "plans");
  scratch.write("plans/salt.xyz", salt_frame() + salt_frame(0.5));
  scratch.write("plans/slow.toml", "machine.clock_ghz = 0.1");
  scratch.write("plans/study.toml",
                "[sweep.axes]\npreset = ['baseline', 'slow.toml']\nsystem.file = ['salt.xyz']\nsystem.frame = [0, 1]");
  REQUIRE(run(farsim_words({"sweep", "small.toml", "plans/study.toml", "--out", "out"})) == 0);
  const Rows rows = table("out");
  CHECK(column(rows, "config.machine.clock_ghz") == Words{"1.65", "1.65", "0.1", "0.1"});
  CHECK(column(rows, "system.atoms") == Words(4, "4"));
  CHECK(rows[0].at("energy.total") != rows[1].at("energy.total"));
  CHECK(rows[1].at("energy.total") == rows[3].at("energy.total"));
}

TEST_CASE_METHOD(Workspace, "an included file brings a whole system, and each method is tuned on each") {
  std::filesystem::create_directory(scratch.path() / "salt");
  scratch.write("salt/atoms.xyz", salt_frame());
  scratch.write("salt/system.toml", "system.file = 'atoms.xyz'");
  scratch.write("water.toml", "system.water_molecules = 80");
  write_study(
      "sweep.error = 1e-2\n[sweep.axes]\ninclude = ['salt/system.toml', 'water.toml']\n"
      "method.name = ['spme', 'ewald']\nmethod.solver = ['fft', 'convolution']");
  sweep("out");
  const Rows rows = table("out");
  CHECK(column(rows, "system.atoms") == Words{"4", "", "", "", "240", "", "", ""});
  for (const Row& row : rows) CHECK(row.at("status") == (row.at("system.atoms").empty() ? "infeasible" : "ok"));
  CHECK(rows[4].at("config.method.name") == "spme");
  CHECK(std::stod(rows[4].at("error.total")) <= 1e-2);
}

TEST_CASE_METHOD(Workspace, "users' text stays text in the table") {
  scratch.write("=1+1", salt_frame());
  write_study(R"toml(system.file = "=1+1"
sweep.axes.label = ["=1+1", 'a,"b"', "<script>", "$(x)", "-2+3", " @a", "two\nlines", "Å"])toml");
  CHECK(sweep("out")["run"] == 1);
  const Rows rows = table("out");
  CHECK(column(rows, "label") == Words{"'=1+1", "a,\"b\"", "<script>", "$(x)", "'-2+3", "' @a", "two\nlines", "Å"});
  CHECK_THAT(rows[0].at("system.description"), Catch::StartsWith("'=1+1"));
}

TEST_CASE_METHOD(Workspace, "a dry run checks and counts every point, and writes nothing") {
  write_study(
      "[sweep.axes]\nmethod.solver = ['convolution', 'fft']\nmethod.layout = ['auto', 'rings']\nmethod.grid = "
      "['12x12x12', '14x14x14']");
  const json counts = sweep("out", {"--dry-run"});
  CHECK_FALSE(exists(scratch.path() / "out"));
  CHECK(counts["points"] == 8);
  CHECK(counts["infeasible"] == 4);
  CHECK(counts["to_run"] == 4);
  CHECK(sweep("out")["status"]["infeasible"] == 4);
  CHECK(sweep("out", {"--dry-run"})["to_run"] == 0);
}

TEST_CASE_METHOD(Workspace, "bad input stops a sweep before it writes anything") {
  const auto [study, option, cause] = GENERATE(Catch::Generators::table<std::string, std::string, std::string>({
      {"sweep.axes.system.file = ['absent.xyz']", "-j1", "absent.xyz"},
      {"sweep.axes.include = ['absent.toml']", "-j1", "absent.toml"},
      {"sweep.axes.include = ['study.toml']", "-j1", "cannot be included"},
      {"sweep.axes.preset = ['anton9']", "-j1", "unknown machine anton9"},
      {"sweep.axes.machine.link.hop_ns = [1, 2]", "--set=machine.link.hop_ns=3", "is an axis of the sweep"},
      {"", "--set=sweep.sample={count=1}", "laid out in its file"},
      {"", "--share=3/2", "K from 1 to N"},
      {"", "-j0", "--jobs must be"},
      {"", "--sbatch=--wait", "needs --slurm"},
  }));
  write_study(study);
  CHECK(run(sweep_words("out", {option})) == 2);
  CHECK_THAT(err, Contains(cause));
  CHECK_FALSE(exists(scratch.path() / "out"));
}

TEST_CASE_METHOD(Workspace, "the settings need work only with the values of the axes") {
  write_study("machine.link.payload_bytes = 8192\nsweep.axes.machine.link.buffer_bytes = [4096, 16384, 32768]");
  sweep("out");
  CHECK(column(table("out"), "status") == Words{"infeasible", "ok", "ok"});
}

TEST_CASE_METHOD(Workspace, "a table given to --set cannot set an axis, or lay one out") {
  write_study("sweep.axes.machine.link.hop_ns = [10]");
  for (const char* setting : {"machine.link={hop_ns=5}", "machine={link.hop_ns=5}", " machine.link.hop_ns = 5"}) {
    CHECK(run(sweep_words("out", {"--set", setting})) == 2);
    CHECK_THAT(err, Catch::Contains("machine.link.hop_ns is an axis"));
  }
  CHECK(run(sweep_words("out", {"--set", "sweep={axes.label=['a']}"})) == 2);
  CHECK(run(sweep_words("out", {"--set", "machine.link={gbps=5}"})) == 0);
}

TEST_CASE_METHOD(Workspace, "the results' columns are there, and empty, when no point has a result") {
  write_study("sweep.axes.machine.link.buffer_bytes = [16]");
  sweep("out");
  const Row row = parse_csv(read_text(scratch.path() / "out/results.csv")).at(0);
  CHECK(row.at("status") == "infeasible");
  for (const char* name : {"timing.total_ns", "error.total", "check.digest", "cost.logic_gates", "energy.total",
                           "system.atoms", "traffic.bytes", "wall_seconds.machine", "config.method.grid"}) {
    CAPTURE(name);
    CHECK((row.contains(name) && row.at(name).empty()));
  }
  // A misspelt name would stay empty beside a full result too.
  write_study("sweep.axes.machine.link.buffer_bytes = [4096]");
  sweep("out");
  const Row full = parse_csv(read_text(scratch.path() / "out/results.csv")).at(0);
  for (const auto& cell : row) {
    CAPTURE(cell.first);
    if (cell.first != "reason" && !cell.first.starts_with("config.")) CHECK_FALSE(full.at(cell.first).empty());
  }
}

}  // namespace
}  // namespace farsim::test
