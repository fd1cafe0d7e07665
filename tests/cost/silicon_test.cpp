#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "evaluation/silicon_fields.hpp"
#include "settings/keys.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"
#include "support/shell.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

Result timed(const Settings& settings) { return run_small(settings, timing_only()); }
Silicon silicon_with(const Settings& settings) { return silicon_of(timed(settings)); }

double count_of(const Result& result, const std::string& part, const std::string& name) {
  for (const EventTotal& event : counts_of(result).events) {
    if (event.part == part && event.name == name) return event.count;
  }
  return 0;
}

std::string n40_with(const std::string& from, const std::string& to) {
  std::string text = read_text(source_dir() / "configs/processes/n40.toml");
  return text.replace(text.find(from), from.size(), to);
}

TEST_CASE("memory and links are paid for as they are provisioned, whatever the run uses") {
  const Silicon usual = silicon_with({});
  CHECK(usual.mm2_by_part.at("links") == Approx(6 * 179.2 * 0.03));
  CHECK(silicon_with({"machine.torus=2x2x1", "machine.link.gbps=100"}).mm2_by_part.at("links") ==
        Approx(4 * 100 * 0.03));
  CHECK(silicon_with({"machine.memory_kib=6280"}).mm2 - usual.mm2 == Approx(1000 * 8192 * 0.27e-6 / 0.7));
  // Twelve buffers, and six queues that must take what is under way.
  CHECK(silicon_with({"machine.link.buffer_bytes=28096"}).mm2 - usual.mm2 > 12 * 24000 * 8 * 0.27e-6 / 0.7);
  CHECK(silicon_with({"system.water_molecules=100"}).mm2 == usual.mm2);
  const Result result = timed({});
  CHECK(usual.mm2_by_part.at("logic") == Approx(static_cast<double>(result.cost().logic_gates()) * 0.8e-6 / 0.7));
}

TEST_CASE("copies and a program that the memory has no room for add to its area") {
  const Result tight = timed({"machine.memory_kib=64"});
  const RunRecord& record = tight.machine->record;
  REQUIRE(record.memory_bits + record.stored_bits > 64 * 8192);
  CHECK(counts_of(tight).memory_bits == record.memory_bits + record.stored_bits);
}

TEST_CASE("a run above its reachable clock names the depths to raise") {
  const Result shallow = timed({"machine.spread.depth=8", "machine.interpolate.depth=18", "machine.fft.depth=4"});
  CHECK(silicon_of(shallow).max_clock_ghz == Approx(1000 / (53.5 * 18)));
  REQUIRE(shallow.verdict.warnings.size() == 1);
  CHECK_THAT(shallow.verdict.warnings[0],
             Catch::EndsWith("raise machine.spread.depth to 9 and machine.interpolate.depth to 21"));
  CHECK(timed({}).verdict.warnings.empty());
  CHECK(timed({"machine.interpolate.depth=18", "machine.process=n7"}).verdict.warnings.empty());
  CHECK_THAT(timed({"machine.clock_ghz=3"}).verdict.warnings.at(0), Contains("lower the clock"));
}

TEST_CASE("the events of a run are those of its atoms and packets, with data or without") {
  const Settings settings{"method.spread.support=5", "machine.spread.row_points=3"};
  const Result result = run_small(settings);
  constexpr int kAtoms = 3 * 64;
  CHECK(count_of(result, "spread", "point") == kAtoms * 125);
  CHECK(count_of(result, "spread", "row") == kAtoms * 25 * 2);
  CHECK(count_of(result, "interpolate", "row") == kAtoms * 25);
  CHECK(count_of(result, "interpolate", "weight") == kAtoms * 15);
  CHECK(section_of(result, "power") == section_of(timed(settings), "power"));

  const Silicon silicon = silicon_of(result);
  const Silicon::Parts& parts = silicon.microjoules_by_part;
  CHECK(parts.at("links") == Approx(static_cast<double>(result.machine->record.bytes) * 8 * 15e-6));
  // Gb/s times pJ is mW.
  CHECK(parts.at("links") + parts.at("idle_links") == Approx(8 * 6 * 179.2 * 15 * 1e-6 * total_ns(result)));
  CHECK(silicon.microjoules == Approx(8 * silicon.node_watts * total_ns(result) * 1e-3));
  CHECK(parts.at("fft") == 0);
  CHECK(silicon_with({"method.solver=fft"}).microjoules_by_part.at("fft") > 0);
}

TEST_CASE("narrower words and smaller memories take less energy") {
  const Silicon::Parts usual = silicon_with({}).microjoules_by_part;
  const Silicon::Parts narrow = silicon_with({"precision.grid_bits=16"}).microjoules_by_part;
  for (const char* part : {"spread", "interpolate", "convolution", "links"})
    CHECK(narrow.at(part) < 0.9 * usual.at(part));
  CHECK(silicon_with({"machine.memory_kib=256"}).microjoules_by_part.at("memory") < usual.at("memory"));
}

TEST_CASE("an access costs what was published for a memory of that size") {
  const auto [kib, pj] = GENERATE(table<double, double>({{2, 5}, {8, 10}, {32, 20}, {1024, 100}}));
  RunCounts counts;
  counts.stagings = {{"router", 0, 0, {30}}};
  counts.events = {{"memory", "read", 1e6, 0, 64, kib * 128}};
  CHECK(priced(counts, *default_config().machine.process).microjoules == Approx(pj));
}

TEST_CASE("a stored result, priced again, is that of a run in the other process") {
  Shell shell;
  shell.scratch.write("own.toml", n40_with("fo4_ps = 18", "fo4_ps = 25"));
  const std::string process = GENERATE("n7", "own.toml");
  REQUIRE(shell.bash("farsim run small.toml --json --set machine.spread.depth=8 > stored.json") == 0);
  REQUIRE(shell.farsim("price stored.json --json --process " + process) == 0);
  Json again = Json::parse(shell.out);
  REQUIRE(shell.farsim("run small.toml --json --set machine.spread.depth=8 --set machine.process=" + process) == 0);
  const Json fresh = Json::parse(shell.out);
  again["wall_seconds"] = fresh["wall_seconds"];
  CHECK(again == fresh);
  CHECK(again["cost"] != Json::parse(read_text(shell.scratch.path() / "stored.json"))["cost"]);

  CHECK(shell.bash("farsim forces small.toml --json > forces.json; farsim price forces.json --process n7") == 2);
  CHECK_THAT(shell.err, Contains("forces.json") && Contains("no counts"));
}

TEST_CASE("a faulty process is refused, with its file and line") {
  const ScratchDir scratch;
  const auto with_file = [&](const std::string& text) {
    return config_with({"machine.process=" + scratch.write("own.toml", text).string()});
  };
  CHECK_THROWS_WITH(with_file(n40_with("density = 0.7", "density = 7")), Contains("own.toml:7: logic.density"));
  CHECK_THROWS_WITH(with_file(n40_with("fo4_ps = 18", "fo4_ps = nan")), Contains("own.toml:8: logic.fo4_ps"));
  CHECK_THROWS_WITH(with_file(n40_with("fo4_ps", "fo4")), Contains("no key logic.fo4"));
  CHECK_THROWS_WITH(with_file(n40_with("fo4_ps", "#")), Contains("lacks logic.fo4_ps"));
  CHECK_THROWS_WITH(config_with({"machine.process=n5"}), Contains("n16, n40 or n7"));
}

TEST_CASE("compare can give the two solvers' nodes the same power") {
  Shell shell;
  REQUIRE(shell.farsim(
              "compare small.toml --equal power --timing-only --json --set machine.convolution.multipliers=2048") == 0);
  const Json comparison = Json::parse(shell.out);
  std::map<std::string, double> watts;
  for (const Json& run : comparison["runs"]) watts[run["label"]] = run["power"]["node_watts"];
  const Json& best = comparison["pairs"]["best"];
  CHECK(watts.at(best["fft"]["label"]) == Approx(watts.at(best["convolution"]["label"])).epsilon(0.01));
  CHECK(comparison["runs"][0]["config"]["machine"]["fft"]["multipliers"] != 2048);
}

/// Half and twice a key's value and its neighbours, or a shorter list.
std::vector<Value> others_than(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return {!*flag};
  if (const auto* real = std::get_if<double>(&value)) return {*real / 2, *real * 2};
  if (const auto* count = std::get_if<std::int64_t>(&value)) return {*count / 2, *count - 1, *count + 1, *count * 2};
  const auto& list = std::get<std::vector<std::int64_t>>(value);
  return {std::vector(list.begin(), list.end() - 1)};
}

TEST_CASE("no key makes a run faster for nothing, but those of the technology") {
  std::set<std::string> technology;
  for (const Parameter& parameter : parameters()) {
    if (parameter.is_technology && !parameter.key.starts_with("machine.cores.")) technology.insert(parameter.key);
  }
  CHECK(technology == std::set<std::string>{"machine.clock_ghz", "machine.endpoint_ns", "machine.packet_ns",
                                            "machine.task_ns", "machine.process", "machine.link.hop_ns",
                                            "machine.link.header_bytes", "machine.link.background_load",
                                            "machine.link.axis_slowdown"});

  // The default table has pieces to spare, and so its degree could fall for nothing, as could the
  // pair unit's depth. Where a step's parts overlap, any
  // change reorders their turns at the memory, which moves the time by about 1% either way.
  const Config usual =
      small_config(Settings{"precision.table_segment_bits=3"} +
                   GENERATE(Settings{"method.layout=streamed"},
                            Settings{"method.solver=fft", "method.layout=pencils", "machine.link.gbps=20"},
                            Settings{"step.whole=true", "step.overlap=false", "machine.pair.depth=23",
                                     "machine.pair.pipelines=4", "machine.cores.count=4"}));
  const Result before = run_config(usual);
  const Silicon old = silicon_of(before);
  RunOptions timing;
  timing.machine = timing_only();
  int faster = 0;
  for (const Parameter& parameter : parameters()) {
    const bool is_width = parameter.key.starts_with("precision.");
    if (parameter.is_technology || parameter.key == "machine.torus" ||
        !(is_width || parameter.key.starts_with("machine.")))
      continue;
    const bool is_of_step = parameter.key.find(".pair") != std::string::npos || parameter.key == "machine.cores.count";
    if (is_of_step != usual.step.whole) continue;
    for (const Value& value : others_than(parameter.get(usual))) {
      Config config = usual;
      Result after;
      try {
        set_value(config, parameter.key, value);
        check_config(config);
        after = run_config(config, timing);
      } catch (const InputError&) {
        continue;
      }
      if (total_ns(after) >= total_ns(before)) continue;
      ++faster;
      CAPTURE(parameter.key, to_toml(value), total_ns(before), total_ns(after));
      const Silicon now = silicon_of(after);
      CHECK((now.mm2 > old.mm2 || now.microjoules > old.microjoules || now.max_clock_ghz < old.max_clock_ghz ||
             (is_width && run_config(config).accuracy->errors.arithmetic > before.accuracy->errors.arithmetic)));
    }
  }
  CHECK(faster >= (usual.step.whole ? 5 : 10));
}

}  // namespace
}  // namespace farsim::test
