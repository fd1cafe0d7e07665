#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "evaluation/recorded_run.hpp"
#include "evaluation/trace_file.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

Result traced_run(const std::filesystem::path& path, const Settings& settings, const MachineOptions& options = {}) {
  const System system = small_system();
  const Config config = small_config(settings);
  ReferenceForces reference(system);
  TraceFile trace(path, Torus(config.machine.torus), {0, 5});
  RunOptions run;
  run.machine = options;
  run.trace = &trace;
  return evaluate_on_machine(config, reference, run);
}

TEST_CASE("a timeline has named tracks that do not overlap once rounded as Perfetto does, and ends at the total time") {
  const ScratchDir scratch;
  const std::string solver = GENERATE("convolution", "fft");
  const Result result = traced_run(scratch.path() / "run.json", {"method.solver=" + solver});
  const json events = json::parse(read_text(scratch.path() / "run.json")).at("traceEvents");

  std::set<std::string> names;
  std::map<std::pair<int, int>, std::int64_t> track_ends_ns;
  const std::int64_t end_ns = std::llround(total_ns(result));
  std::int64_t critical_ns = 0;
  for (const json& event : events) {
    const std::pair<int, int> track{event.at("pid"), event.at("tid")};
    if (event.at("ph") == "M") {
      names.insert(event.at("args").at("name").get<std::string>());
      track_ends_ns.emplace(track, 0);
      continue;
    }
    REQUIRE(event.at("ph") == "X");
    const std::int64_t start = std::llround(1000 * event.at("ts").get<double>());
    const std::int64_t duration = std::llround(1000 * event.at("dur").get<double>());
    REQUIRE(start >= track_ends_ns.at(track));
    REQUIRE(duration > 0);
    REQUIRE(start + duration <= end_ns);
    track_ends_ns[track] = start + duration;
    if (event.value("cat", "") == "critical_path") critical_ns += duration;
  }
  for (const std::string& name :
       Settings{"node (0, 0, 0)", "node (1, 0, 1)", "spread unit", solver + " unit", "link +x", "link -z"})
    CHECK(names.contains(name));
  CHECK(critical_ns == end_ns);
}

TEST_CASE("a timeline is a whole document while its run goes on, and after that run has stalled") {
  const ScratchDir scratch;
  const std::filesystem::path path = scratch.path() / "run.json";
  std::vector<std::size_t> sizes;
  MachineOptions options;
  options.progress = Progress([&](std::string_view work, double) {
    if (work == "machine" && std::filesystem::exists(path))
      sizes.push_back(json::parse(read_text(path)).at("traceEvents").size());
  });
  options.fault = {PacketFault::drop, 5, 1000};
  CHECK_THROWS_AS(traced_run(path, {"machine.torus=6x6x6", "method.grid=30x30x30"}, options), CheckError);
  REQUIRE_FALSE(sizes.empty());
  CHECK(json::parse(read_text(path)).at("traceEvents").size() > sizes.front());
}

TEST_CASE("the recorded runs in traces/ replay with the same bits and times") {
  int replayed = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_dir() / "traces")) {
    if (entry.path().extension() != ".json") continue;
    CAPTURE(entry.path());
    RecordedRun recorded = read_recorded_run(entry.path());
    ReferenceForces reference(recorded.system);
    const Result result = evaluate_on_machine(recorded.config, reference);
    CHECK(first_failure(result).empty());
    CHECK_THAT(differences_from(recorded, result), Catch::Equals(std::vector<std::string>{}));

    recorded.system.positions[0][1] += 0.01;
    CHECK_THAT(differences_from(recorded, evaluate_on_machine(recorded.config, reference)).at(0),
               Contains("check.digest"));
    ++replayed;
  }
  CHECK(replayed >= 3);
}

TEST_CASE("a run that the first release recorded replays with the same bits") {
  const RecordedRun recorded = read_recorded_run(source_dir() / "tests/evaluation/format1/water100_fft.json");
  ReferenceForces reference(recorded.system);
  const Result result = evaluate_on_machine(recorded.config, reference);
  CHECK(first_failure(result).empty());
  for (const std::string& difference : differences_from(recorded, result))
    CHECK_THAT(difference, Catch::StartsWith("timing."));
}

TEST_CASE("a record that is cut short, or of a later format, is refused by its name") {
  const std::string text = record_run(run_small({}), small_system());
  CHECK_THROWS_WITH(parse_recorded_run(text.substr(0, text.size() / 2), "a.json"), Contains("a.json is not a run"));
  CHECK_THROWS_WITH(parse_recorded_run(R"({"format": 2})", "a.json"), Contains("use a newer one"));
}

}  // namespace
}  // namespace farsim::test
