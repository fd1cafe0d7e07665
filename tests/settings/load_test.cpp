#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "methods/useries/series.hpp"
#include "settings/keys.hpp"
#include "settings/write.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using Catch::Contains;
using test::config_with;

TEST_CASE("settings apply in order: preset, files, --system, --set") {
  test::ScratchDir dir;
  ConfigSources sources;
  sources.machine = dir.write("m.toml", "[machine]\nclock_ghz = 1\nendpoint_ns = 1\ntask_ns = 1\n");
  sources.files = {dir.write("a.toml", "[machine]\nendpoint_ns = 2\ntask_ns = 2\n[system]\nfile = 'a.xyz'\n")};
  sources.system_file = "/b.xyz";
  sources.settings = {"machine.task_ns=3"};
  const Config config = load_config(sources);
  CHECK(config.machine.clock_ghz == 1);
  CHECK(config.machine.endpoint_ns == 2);
  CHECK(config.machine.task_ns == 3);
  CHECK(config.system.file == "/b.xyz");
  CHECK(config.user_keys == std::set<std::string>{"machine.endpoint_ns", "machine.task_ns", "system.file"});
}

TEST_CASE("a path in a file is relative to that file") {
  test::ScratchDir dir;
  ConfigSources sources;
  sources.files = {dir.write("sub/a.toml", "system.file = '../é b.xyz'")};
  CHECK(load_config(sources).system.file == (canonical(dir.path()) / "é b.xyz").string());
}

TEST_CASE("values are taken as people type them") {
  const Config config = config_with({"method.cutoff=8", "method.solver=FFT", "machine.torus=2x4x8",
                                     "method.terms = 5.0", "method.spread={support=6}", "system.cell=[10, 11.5, 12]"});
  CHECK(config.method.cutoff == 8.0);
  CHECK(config.method.solver == Solver::fft);
  CHECK(config.machine.torus == Int3{2, 4, 8});
  CHECK(config.method.own.of<USeriesConfig>().terms == 5);
  CHECK(config.method.spread.support == 6);
  CHECK(config.system.cell == std::vector<double>{10, 11.5, 12});

  Config windows = default_config();
  apply_toml(windows, "\xEF\xBB\xBF[method]\r\ncutoff = 7\r\n", "a.toml");
  CHECK(windows.method.cutoff == 7.0);
}

TEST_CASE("a bad setting names its key, and what would be valid") {
  CHECK_THROWS_WITH(config_with({"machine.link.hops_ns=1"}), Contains("nearest valid key is machine.link.hop_ns"));
  CHECK_THROWS_WITH(config_with({"machine.gbps=1"}), Contains("machine.link.gbps"));
  CHECK_THROWS_WITH(config_with({"method.solver=fast"}), Contains("method.solver") && Contains("convolution, fft"));
  CHECK_THROWS_WITH(config_with({"precision.grid_bits=99"}), Contains("an integer from 4 to 48"));
  CHECK_THROWS_WITH(config_with({"precision.grid_bits=9.5"}), Contains("an integer"));
  CHECK_THROWS_WITH(config_with({"method.cutoff=nan"}), Contains("method.cutoff"));
  CHECK_THROWS_WITH(config_with({"machine.torus=[8,8]"}), Contains("a list of 3 integers"));
  CHECK_THROWS_WITH(config_with({"machine.torus=64x64x64"}), Contains("the limit is 65536"));
  CHECK_THROWS_WITH(config_with({"machine.link=3"}), Contains("is a table"));
  CHECK_THROWS_AS(config_with({"machine.link.buffer_bytes=23"}), InfeasibleError);

  Config config = default_config();
  CHECK_THROWS_WITH(apply_toml(config, "[method]\n\ncutof = 9\n", "a.toml"), Contains("a.toml:3"));
  CHECK_THROWS_WITH(apply_toml(config, "[method]\ncutoff = \n", "a.toml"), Contains("a.toml:2"));
}

TEST_CASE("the written config reads back as itself") {
  const Config config =
      config_with({"method.base=1.62976708826776469", "method.grid=[24,24,32]", "system.file=/a \"b\"\\c"});
  Config copy = default_config();
  apply_toml(copy, config_as_toml(config), "written");
  for (const Parameter& parameter : parameters()) {
    INFO(parameter.key);
    CHECK((parameter.get(copy) == parameter.get(config)));
  }
}

TEST_CASE("the baseline preset is the default machine") {
  ConfigSources sources;
  sources.machine = "baseline";
  CHECK(config_as_toml(load_config(sources)) == config_as_toml(default_config()));
}

TEST_CASE("none lifts a limit or a target, and is no derived value") {
  CHECK_FALSE(config_with({"check.max_total_error=1e-3", "check.max_total_error=none"}).check.max_total_error);
  CHECK_FALSE(config_with({"sweep.error=1e-3", "sweep.error=None"}).sweep.error);
  for (const std::string key : {"method.grid", "method.terms", "method.sigma"})
    CHECK_THROWS_WITH(config_with({key + "=none"}), Contains(key + " must be"));
}

TEST_CASE("only the tables of a sweep's points are passed over") {
  Config config = default_config();
  CHECK_NOTHROW(apply_toml(config, "sweep.axes.label = ['a']\n[[sweep.together]]\n[sweep.sample]\n", "a.toml"));
  for (const std::string table : {"[sweep.axis]", "[[sweep.axes]]"})
    CHECK_THROWS_WITH(apply_toml(config, "\n" + table, "a.toml"), Contains("a.toml:2: unknown table sweep.ax"));
}

TEST_CASE("--system and --coordinates name files, even if called auto") {
  ConfigSources sources;
  sources.system_file = "auto";
  sources.coordinates_file = "AUTO";
  const SystemConfig system = load_config(sources).system;
  CHECK(system.file == (std::filesystem::current_path() / "auto").string());
  CHECK(system.coordinates == (std::filesystem::current_path() / "AUTO").string());
}
