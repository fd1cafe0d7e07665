#include <catch2/catch.hpp>

#include "evaluation/step_figures.hpp"
#include "settings/load.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

double anton_rate(const std::string& machine, ConfigSources sources) {
  sources.machine = machine;
  sources.files.push_back((source_dir() / "configs/steps" / (machine + ".toml")).string());
  const Config config = load_config(sources);
  RunOptions options;
  options.machine = timing_only();
  return us_per_day(config.step.fs, run_config(config, options).machine->time());
}

// Calibration, not validation. The rates are from Shaw et al., SC'14.
TEST_CASE("the presets give the published rates of water that they were fitted to") {
  const auto [machine, atoms, rate] = GENERATE(table<std::string, int, double>(
      {{"anton1", 23'700, 20.7}, {"anton1", 234'100, 4.2}, {"anton2", 23'700, 98.9}, {"anton2", 783'000, 15.9}}));
  ConfigSources sources;
  sources.settings = {"system.water_molecules=" + std::to_string(atoms / 3)};
  CHECK(anton_rate(machine, sources) == Approx(rate).epsilon(0.1));
}

TEST_CASE("the presets give the published rates of DHFR that they were fitted to", "[data]") {
  const auto [machine, rate] = GENERATE(table<std::string, double>({{"anton1", 18.9}, {"anton2", 85.8}}));
  const auto folder = real_system("dhfr");
  if (!folder) return;
  ConfigSources sources;
  sources.files = {(*folder / "system.toml").string()};
  CHECK(anton_rate(machine, sources) == Approx(rate).epsilon(0.1));
}

}  // namespace
}  // namespace farsim::test
