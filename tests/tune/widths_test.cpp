#include "tune/widths.hpp"

#include <fmt/core.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <catch2/catch.hpp>

#include "core/random.hpp"
#include "evaluation/session.hpp"
#include "io/load_system.hpp"
#include "settings/keys.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"
#include "tune/frames.hpp"
#include "tune/widths_search.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

Config small(const Settings& settings = {}) {
  return config_with(Settings{"system.water_molecules=64", "method.cutoff=5", "machine.torus=1x1x1"} + settings);
}

bool meets(const Result& result, double target) {
  return result.bits->overflows == 0 && *result.accuracy->errors.arithmetic <= target;
}

double area_of(const Config& config) { return node_area(config, plan_for(config, load_system(config.system))); }

/// In the first frame the charges are scattered. In the second, those of each sign crowd together.
std::string scattered_then_crowded() {
  Random random(1);
  std::string text;
  for (const double spread : {16.0, 2.0}) {
    text += "200\nLattice=\"16 0 0 0 16 0 0 0 16\" Properties=species:S:1:pos:R:3:charge:R:1\n";
    for (int atom = 0; atom < 200; ++atom) {
      text += "X";
      for (int axis = 0; axis < 3; ++axis) text += fmt::format(" {}", 8 * (atom % 2) + spread * random.uniform());
      text += atom % 2 == 0 ? " 1\n" : " -1\n";
    }
  }
  return text;
}

TEST_CASE("tuned widths meet their target on the machine, and none can lose a bit and save area") {
  constexpr double kTarget = 1e-4;
  const std::string solver = GENERATE("method.solver=convolution", "method.solver=fft");
  const Result tuned = tune_widths(small({solver, "tune.margin=0"}), kTarget, {}).result;
  REQUIRE(tuned.verdict.status == Status::ok);
  CHECK(meets(run_config(tuned.config), kTarget));
  for (const WidthKey& key : kWidthKeys) {
    Config narrower = tuned.config;
    if (--(narrower.precision.*key.width) < find_parameter(key.name).range.low) continue;
    CAPTURE(solver, key.name);
    if (area_of(narrower) < area_of(tuned.config)) CHECK_FALSE(meets(run_config(narrower), kTarget));
  }
}

TEST_CASE("a tighter target takes more area, and a width that the user set stays") {
  const Result loose = tune_widths(small({"precision.kernel_bits=23"}), 1e-3, {}).result;
  const Result tight = tune_widths(small({"precision.kernel_bits=23"}), 1e-5, {}).result;
  CHECK(loose.cost().logic_gates() < tight.cost().logic_gates());
  CHECK(loose.config.precision.kernel_bits == 23);
}

TEST_CASE("tuned widths leave a margin of error and a bit of headroom") {
  const Result tuned = tune_widths(small(), 1e-4, {}).result;
  CHECK(meets(tuned, 1e-4 / 1.25));
  CHECK(tuned.bits->spare_bits >= 1);
}

TEST_CASE("tuned widths serve every frame, and not just the first") {
  const ScratchDir folder;
  Config config = small();
  config.system.file = folder.write("frames.xyz", scattered_then_crowded()).string();
  const auto on_second_frame = [](Config tuned) {
    tuned.system.frame = 1;
    return run_config(tuned);
  };
  CHECK(on_second_frame(tune_widths(config, 1e-4, {0}).result.config).bits->overflows > 0);
  const TunedWidths for_both = tune_widths(config, 1e-4, {});
  CHECK(for_both.frames == 2);
  CHECK(meets(for_both.result, 1e-4));
  CHECK(meets(on_second_frame(for_both.result.config), 1e-4));
  CHECK_THROWS_WITH(tune_widths(config, 1e-4, {0, 2}), Contains("frame"));
}

TEST_CASE("a pass over the frames opens their file once") {
  const ScratchDir folder;
  Config config = small({"precision.headroom_bits=12"});
  config.system.file = folder.write("frames.xyz", scattered_then_crowded()).string();
  Frames frames(config, {}, {1, {}});
  // Closings are watched too, since equal events in a row would be merged.
  const int watch = inotify_init1(IN_NONBLOCK);
  REQUIRE(inotify_add_watch(watch, config.system.file->c_str(), IN_OPEN | IN_CLOSE) >= 0);
  CHECK(frames.measure_all(config.precision, 1).meets(1));
  int openings = 0;
  for (inotify_event event{}; read(watch, &event, sizeof event) > 0;) openings += (event.mask & IN_OPEN) != 0 ? 1 : 0;
  close(watch);
  CHECK(openings == 1);
}

TEST_CASE("an arithmetic error out of reach names the width that limits it") {
  const Result result = tune_widths(small({"precision.weight_bits=8", "precision.force_bits=30"}), 1e-6, {}).result;
  CHECK(result.verdict.status == Status::inaccurate);
  CHECK_THAT(result.verdict.failures.back(), Contains("the limit is precision.weight_bits = 8, which you set"));
}

TEST_CASE("frames are numbers and ranges") {
  CHECK(parse_frames("5,0,2-4,3") == std::vector{0, 2, 3, 4, 5});
  CHECK(parse_frames("all").empty());
  for (const char* bad : {"", "1,,2", "3-1", "-1", "x", "1.5"})
    CHECK_THROWS_WITH(parse_frames(bad), Contains("--frames"));
}

}  // namespace
}  // namespace farsim::test
