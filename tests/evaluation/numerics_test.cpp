#include <catch2/catch.hpp>
#include <regex>

#include "core/errors.hpp"
#include "core/random.hpp"
#include "evaluation/memory_estimates.hpp"
#include "io/load_system.hpp"
#include "support/runs/runs.hpp"

namespace farsim {
namespace {

using namespace test;
using Catch::Contains;

const Settings kWater{"system.water_molecules=100", "method.cutoff=6", "machine.torus=2x2x2"};

Result run_water(const Settings& settings) { return run_config(config_with(kWater + settings)); }

Result forces_on(const System& system, const Settings& settings) {
  ReferenceForces reference(system);
  return evaluate_reference(config_with(settings), reference);
}

Settings advised_headroom(const Result& run) {
  const std::string failure = first_failure(run);
  std::smatch advised;
  REQUIRE(std::regex_search(failure, advised, std::regex("headroom_bits to at least ([0-9]+)")));
  return {"precision.headroom_bits=" + advised[1].str()};
}

System one_ion() {
  System system;
  system.positions = {{1, 2, 3}};
  system.charges = {1};
  system.cell = Cell::rectangular({20, 20, 20});
  return system;
}

TEST_CASE("terms far wider than the cell do no harm") {
  const Settings solver{GENERATE("method.solver=convolution", "method.solver=multilevel", "method.solver=fft")};
  const Settings terms =
      solver + Settings{GENERATE("method.terms=10", "method.terms=13", "method.terms=40", "method.terms=64")};
  CAPTURE(terms);
  const Result run = run_water(terms);
  CHECK(first_failure(run).empty());
  if (terms[1] == "method.terms=40") CHECK(run.verdict.warnings.empty() == (solver[0] == "method.solver=fft"));
  const System system = load_system(run.config.system);
  const double energy = forces_on(system, kWater + Settings{"method.solver=exact"}).accuracy->total.energy;
  CHECK(run.accuracy->total.energy == Approx(energy).epsilon(1e-3));
  CHECK(forces_on(system, kWater + terms).accuracy->total.energy == Approx(energy).epsilon(1e-3));
}

TEST_CASE("wide terms that did no harm in the first release keep their digests") {
  CHECK(run_water({"method.terms=4"}).bits->digest == "67ec53f48e6d6618");
  CHECK(run_water({"method.terms=9"}).bits->digest == "d4555b7b3efa59e4");
  CHECK(run_water({"method.terms=5", "precision.grid_bits=22", "precision.kernel_bits=16", "precision.weight_bits=16"})
            .bits->digest == "bf7a31c0da8aa54a");
}

TEST_CASE("a coarse level that holds only noise is no overflow") {
  const Result run = run_config(config_with(
      {"system.water_molecules=704", "system.cell=[24,35,26]", "method.solver=multilevel", "machine.torus=2x2x2"}));
  CHECK(first_failure(run).empty());
  CHECK(run.accuracy->errors.arithmetic < 1e-6);
}

TEST_CASE("noise that wraps and does harm is an overflow, and its advice works") {
  const Settings settings{
      "system.cell=15.8x20.2x21.6", "system.water_molecules=130", "method.cutoff=7", "machine.torus=2x1x2",
      "method.spread.support=3",    "method.solver=multilevel",   "method.terms=8",  "precision.headroom_bits=1"};
  const Result run = run_config(config_with(settings));
  CHECK(run.verdict.status == Status::overflow);
  CHECK(first_failure(run_config(config_with(settings + advised_headroom(run)))).empty());
}

TEST_CASE("the headroom that an overflow advises is enough") {
  // Like charges in one spot overflow one stage after another.
  System system = scattered_charges(400, {20, 24, 22}, 1);
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (system.charges[atom] > 0) system.positions[atom] = 0.1 * system.positions[atom];
  }
  const Settings settings{GENERATE("method.solver=convolution", "method.solver=multilevel", "method.solver=fft"),
                          "method.grid=16x16x16", "precision.headroom_bits=0"};
  CHECK(run_on(system, settings + advised_headroom(run_on(system, settings))).bits->overflows == 0);
}

TEST_CASE("where the forces vanish, a limit is judged by the energy") {
  const Result good = forces_on(one_ion(), {"method.name=spme", "check.max_total_error=1e-3"});
  CHECK_FALSE(good.accuracy->errors.total);
  CHECK(good.accuracy->total.energy == Approx(-23.554).epsilon(1e-3));
  CHECK(first_failure(good).empty());
  CHECK(good.verdict.warnings.empty());

  const Settings bad{"method.name=ewald", "method.wave_index_limit=1"};
  CHECK_THAT(first_failure(forces_on(one_ion(), bad + Settings{"check.max_total_error=1e-3"})),
             Contains("check.max_total_error") && Contains("error.energy"));
  CHECK_THAT(forces_on(one_ion(), bad).verdict.warnings.at(0), Contains("error.energy"));
  CHECK_THAT(first_failure(run_on(one_ion(), {"precision.weight_bits=5"})), Contains("check.max_arithmetic_error"));
}

TEST_CASE("where the energy vanishes too, a limit that cannot be checked is named") {
  System system = one_ion();
  system.cell.reset();
  CHECK_THAT(forces_on(system, {"method.name=msm", "check.max_total_error=1e-3"}).verdict.warnings.at(0),
             Contains("check.max_total_error could not be checked"));
}

TEST_CASE("an error above 10% warns, with its largest part and the key to change") {
  const auto warning = [](const Settings& settings) { return run_water(settings).verdict.warnings.at(0); };
  CHECK_THAT(warning({"method.spread.support=2"}),
             Contains("error.total") && Contains("error.mesh") && Contains("method.spread.support"));
  CHECK_THAT(warning({"method.name=spme", "method.sigma=6", "method.cutoff=3"}),
             Contains("error.decomposition") && Contains("method.sigma"));
  CHECK_THAT(warning({"precision.force_bits=6"}), Contains("error.arithmetic") && Contains("[precision]"));
  CHECK(run_water({}).verdict.warnings.empty());
}

TEST_CASE("a grid that no node can hold is refused from its size alone") {
  const Config config = config_with(kWater + Settings{"method.spacing=0.05"});
  const Config resolved = resolve_for_machine(config, load_system(config.system));
  CHECK_THROWS_WITH(require_room_in_nodes(resolved, 300), Contains("at least") && Contains("method.spacing"));
  CHECK_THROWS_WITH(run_config(config), Contains("at least") && Contains("machine.memory_kib"));
}

TEST_CASE("the estimate of the host's memory counts the packets of a narrow payload") {
  // As GNU time measured these timing-only runs of 23,559 atoms.
  const auto [torus, grid, kib] =
      GENERATE(std::tuple("16x16x16", "48x48x48", 383'548), std::tuple("8x8x8", "96x96x96", 199'752));
  const Config config = config_with(
      {std::string("machine.torus=") + torus, std::string("method.grid=") + grid, "machine.link.payload_bytes=1"});
  CHECK(host_bytes(resolve_for_machine(config, scattered_charges(2, {62.1, 62.1, 62.1}, 1)), 23'559) >
        std::int64_t{1024} * kib);
}

TEST_CASE("a refusal names the key that is to blame") {
  const System system = scattered_charges(20, {60, 60, 60}, 1);
  const auto blames = [](const std::string& advice) {
    return Catch::Predicate<std::string>([advice](const std::string& message) {
      return message.find(advice) != std::string::npos && !std::regex_search(message, std::regex("cutoff|gbps"));
    });
  };
  for (const std::string name : {"spme", "kgse", "ewald"})
    CHECK_THROWS_WITH(forces_on(system, {"method.name=" + name, "method.sigma=0.05"}), blames("raise method.sigma"));
  CHECK_THROWS_WITH(forces_on(system, {"method.name=kgse", "method.sigma=0.05", "method.grid=32x32x32"}),
                    blames("raise method.sigma"));
  CHECK_THROWS_WITH(run_water({"method.name=spme", "method.sigma=0.05"}), Contains("change method.sigma"));
  for (const std::string name : {"useries", "spme", "msm"})
    CHECK_THROWS_WITH(forces_on(system, {"method.name=" + name, "method.spacing=0.05"}),
                      blames("raise method.spacing"));
  CHECK_THROWS_WITH(run_water({"machine.link.hop_ns=1e6", "machine.link.axis_slowdown=1000x1000x1000",
                               "machine.link.payload_bytes=1", "machine.link.buffer_bytes=9", "method.grid=24x24x24"}),
                    blames("lower machine.link.hop_ns"));
}

void check_random_designs(int count) {
  Random random(13);
  int large_errors = 0;
  int overflows = 0;
  for (int design = 0; design < count;) {
    const Vec3 cell{random.uniform(12, 36), random.uniform(12, 36), random.uniform(12, 36)};
    const auto pick = [&](const std::vector<std::string>& list) {
      return list[random.between(0, static_cast<int>(list.size()) - 1)];
    };
    Settings settings{
        "system.cell=" + std::to_string(cell[0]) + "x" + std::to_string(cell[1]) + "x" + std::to_string(cell[2]),
        "system.water_molecules=" +
            std::to_string(static_cast<int>(cell[0] * cell[1] * cell[2] / random.uniform(31, 90))),
        "system.seed=" + std::to_string(design),
        "method.cutoff=" + std::to_string(random.uniform(5, 10)),
        "method.base=" + std::to_string(random.uniform(1.5, 3)),
        "method.spread.support=" + std::to_string(random.between(3, 9)),
        "machine.torus=" + pick({"1x1x1", "2x1x2", "1x3x2"}),
        pick({"method.solver=convolution", "method.solver=multilevel", "method.solver=multilevel",
              "method.solver=fft"})};
    if (random.between(0, 2) > 0)
      settings.push_back("method.terms=" + std::to_string(random.between(1, pick({"few", "many"}) == "few" ? 16 : 64)));
    CAPTURE(settings);
    try {
      const Result run = run_config(config_with(settings));
      ++design;
      const bool is_accurate = run.accuracy->errors.arithmetic <= 1e-3;
      CHECK((run.bits->overflows == 0 || !is_accurate));
      CHECK(run.bits->mismatches == 0);
      // Fixed point may not spoil a design in silence, nor may the method.
      CHECK(first_failure(run).empty() == is_accurate);
      if (run.bits->overflows > 0)
        CHECK(first_failure(run_config(config_with(settings + advised_headroom(run)))).empty());
      CHECK((run.accuracy->errors.arithmetic < 1e-2 || run.bits->overflows > 0));
      const auto of_error = [](const std::string& warning) { return warning.starts_with("error.total"); };
      CHECK(std::ranges::none_of(run.verdict.warnings, of_error) == (run.accuracy->errors.total <= 0.1));
      large_errors += is_accurate ? 0 : 1;
      overflows += run.bits->overflows > 0 ? 1 : 0;
    } catch (const InfeasibleError&) {
      continue;  // No u-series has that base, or the grid is too coarse for it.
    }
  }
  if (count > 100)
    WARN(large_errors << " designs fail their arithmetic limit, " << overflows << " of them by an overflow");
  CHECK(large_errors <= count / 50);
}

TEST_CASE("random designs have no false overflow, and no large error without a warning") { check_random_designs(60); }
TEST_CASE("nor have 2,000 of them", "[.][random_designs]") { check_random_designs(2000); }

}  // namespace
}  // namespace farsim
