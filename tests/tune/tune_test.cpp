#include "tune/tune.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "io/load_system.hpp"
#include "methods/useries/series.hpp"
#include "settings/keys.hpp"
#include "support/runs/runs.hpp"
#include "tune/fastest.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

/// 216 waters, in a cell of about 18.7 Å.
struct Water {
  static Config config(const Settings& settings = {}) {
    return config_with(Settings{"system.water_molecules=216", "method.cutoff=7", "machine.torus=2x2x2"} + settings);
  }

  Tuned tune(const Settings& settings, double target) { return tune_method(config(settings), target, reference); }

  /// The least time of all these settings whose full run meets the target.
  Time least_time(const std::vector<Settings>& space, double target) {
    Time least = Time::max();
    for (const Settings& settings : space) {
      try {
        if (*evaluate_reference(config(settings), reference).accuracy->errors.total > target) continue;
        const Result result = evaluate_on_machine(config(settings), reference);
        if (*result.accuracy->errors.total <= target) least = std::min(least, result.machine->record.total);
      } catch (const InfeasibleError&) {
        continue;
      }
    }
    return least;
  }

  System system = load_system(config().system);
  ReferenceForces reference{system, {1, {}}};
};

/// Each of the settings with each value of one more key.
std::vector<Settings> times(const std::vector<Settings>& space, const std::string& key, const Settings& values) {
  std::vector<Settings> wider;
  for (const Settings& settings : space) {
    for (const std::string& value : values) {
      wider.push_back(settings);
      wider.back().push_back(fmt::format("{}={}", key, value));
    }
  }
  return wider;
}

double error_of(const Result& result) { return *result.accuracy->errors.total; }

TEST_CASE_METHOD(Water, "a tuned method meets its target on the machine, and a tighter one takes longer") {
  const std::string method = GENERATE("method.name=useries", "method.name=spme", "method.name=kgse", "method.name=msm");
  CAPTURE(method);
  double looser_ns = 0;
  for (const double target : {2e-2, 1e-3}) {
    const Tuned tuned = tune({method}, target);
    CHECK(tuned.meets_target);
    CHECK(tuned.result.verdict.status == Status::ok);
    CHECK(tuned.result.bits->mismatches == 0);
    CHECK(error_of(tuned.result) <= target);
    CHECK(total_ns(tuned.result) > looser_ns);
    looser_ns = total_ns(tuned.result);
  }
}

TEST_CASE("a whole step gets a longer cutoff where pairs are cheap, and the least where they are dear") {
  const auto tuned = [](const Settings& machine) {
    Config config = config_with(Settings{"system.water_molecules=216", "machine.torus=2x2x2", "method.name=spme",
                                         "step.whole=true", "step.least_cutoff=6"} +
                                machine);
    config.user_keys.erase("method.cutoff");
    const System system = load_system(config.system);
    ReferenceForces reference(system, {1, {}});
    const Tuned found = tune_method(config, 1e-3, reference, {});
    CHECK(error_of(found.result) <= 1e-3);
    return found.result.config.method.cutoff;
  };
  CHECK(tuned({"machine.pair.pipelines=1"}) == 6);
  CHECK(tuned({"machine.pair.pipelines=256", "machine.fft.multipliers=4"}) > 6);
}

TEST_CASE_METHOD(Water, "a key that the user set keeps its value") {
  const auto [name, key, value] = GENERATE(table<std::string, std::string, std::string>({
      {"useries", "method.grid", "18x20x15"},
      {"useries", "method.base", "1.7"},
      {"useries", "method.base", "2"},  // The default, which is set all the same.
      {"useries", "method.construction", "c2"},
      {"useries", "method.terms", "6"},
      {"useries", "method.tap_tolerance", "1e-7"},
      {"useries", "method.solver", "multilevel"},
      {"useries", "method.layout", "batched"},
      {"useries", "method.layout", "slabs"},
      {"useries", "method.spread.support", "9"},
      {"useries", "method.spread.window", "gaussian"},
      {"useries", "method.wide.cells", "4x4x4"},
      {"useries", "method.wide.coarsening", "2x2x2"},
      {"kgse", "method.spread.sigma_spacings", "0.9"},
      {"spme", "method.sigma", "1.9"},
      {"spme", "method.spacing", "0.9"},
      {"esp", "method.bandwidth", "9.0"},
      {"msm", "method.levels", "2"},
      {"msm", "method.smoothness", "2"},
  }));
  CAPTURE(name, key, value);
  const Settings settings{"method.name=" + name, key + "=" + value};
  const Tuned tuned = tune(settings, 2e-2);
  CHECK(error_of(tuned.result) <= 2e-2);
  const auto parameter = std::ranges::find(parameters(), key, &Parameter::key);
  CHECK(to_toml(parameter->get(tuned.result.config)) == to_toml(parameter->get(config(settings))));
}

TEST_CASE_METHOD(Water, "a target out of reach gets the least error found, and what limits it") {
  auto [settings, limit] = GENERATE(table<Settings, std::string>({
      {{"method.base=2"}, "decomposition error"},
      {{"method.grid=8x8x8"}, "leave method.grid for the tuner"},
      {{"method.spread.support=3"}, "leave method.spread.support for the tuner"},
      {{"precision.weight_bits=7"}, "arithmetic error"},
      {{"precision.headroom_bits=0", "method.grid=32x32x32"}, "precision.headroom_bits"},
  }));
  CAPTURE(settings);
  settings.emplace_back("method.solver=fft");
  const Tuned tuned = tune(settings, 5e-4);
  CHECK_FALSE(tuned.meets_target);
  REQUIRE(tuned.result.verdict.status != Status::ok);
  CHECK_THAT(tuned.result.verdict.failures.back(),
             Contains(limit) && Contains(fmt::format("the least found is {:.2e}", error_of(tuned.result))));
}

TEST_CASE_METHOD(Water, "the tuner comes within 5% of an exhaustive search") {
  const Settings machine =
      GENERATE(Settings{"machine.torus=2x2x2"}, Settings{"machine.torus=3x3x3", "machine.link.gbps=10"});
  const double target = 5e-3;
  Settings cubes;
  for (const int side : {6, 8, 9, 10, 12, 15, 16, 18}) cubes.push_back(fmt::format("{0}x{0}x{0}", side));
  const auto meshes = times(times({machine}, "method.grid", cubes), "method.spread.support", {"3", "4", "5", "6", "7"});
  const auto check = [&](const std::string& fixed, const std::vector<Settings>& space) {
    CAPTURE(machine, fixed);
    Settings settings = machine;
    settings.insert(settings.end(), {fixed, "tune.margin=0"});
    const Time least = least_time(space, target);
    REQUIRE(least < Time::max());
    CHECK(total_ns(tune(settings, target).result) <= 1.05 * to_ns(least));
  };
  check("method.name=spme", times(times(times(meshes, "method.name", {"spme"}), "method.sigma", {"2", "2.2", "2.4"}),
                                  "method.layout", {"auto", "pencils", "gather4"}));
  check("method.solver=convolution",
        times(times(times(meshes, "method.base", {"1.8", "2"}), "method.spread.sigma_spacings", {"0.6", "0.7", "0.8"}),
              "method.tap_tolerance", {"1e-2", "1e-3"}));
}

TEST_CASE_METHOD(Water, "the runs that the tuner skips are no faster than its choice") {
  const Config open = config({"machine.torus=4x4x2", GENERATE("machine.link.hop_ns=200", "machine.link.gbps=5")});
  const std::vector<Candidate> candidates = find_shortlist(open, 1e-2, reference).candidates;
  const Choice choice = choose_fastest(open, candidates, system);
  int all_runs = 0;
  for (const Candidate& candidate : candidates) {
    const Choice alone = choose_fastest(open, {candidate}, system);
    CHECK(choice.total <= alone.total);
    all_runs += alone.timed_runs;
  }
  CHECK(choice.timed_runs < all_runs);
}

TEST_CASE_METHOD(Water,
                 "the shortlist has each variant of the u-series, fitted to the torus, and each meets the target") {
  const Shortlist found = find_shortlist(
      config({"method.solver=convolution", "method.cutoff=4", "tune.margin=0", "tune.max_energy_jump=none"}), 5e-3,
      reference, {}, {{3, 4, 5}, {1, 1, 2}});
  std::set<std::string> variants;
  for (const Candidate& candidate : found.candidates) {
    const auto& own = candidate.method.own.of<USeriesConfig>();
    CHECK(candidate.method.spread.window == Window::kaiser);
    std::string variant = own.wide.cells ? to_string(*own.wide.cells) : own.wide.coarsening ? "coarse" : "plain";
    if (own.axis_order == AxisOrder::rotated) variant += ", rotated";
    if (!variants.insert(variant).second) continue;
    Config chosen = config();
    chosen.method = candidate.method;
    CHECK(error_of(evaluate_on_machine(chosen, reference)) <= 5e-3);
  }
  for (const char* variant : {"plain", "plain, rotated", "3x4x5", "coarse"}) {
    CAPTURE(variant);
    CHECK(variants.contains(variant));
  }
}

TEST_CASE_METHOD(Water, "the tuner avoids a setting that heats, unless it is told otherwise") {
  const Settings gaussian{"method.spread.window=gaussian", "method.solver=fft", "method.grid=12x12x12"};
  const Result sound = tune(gaussian, 2e-2).result;
  CHECK(*sound.accuracy->energy_jump <= 2e-3);
  CHECK(sound.verdict.warnings.empty());
  const Result allowed = tune(gaussian + Settings{"tune.max_energy_jump=none"}, 2e-2).result;
  CHECK(*allowed.accuracy->energy_jump > 2e-3);
  CHECK(total_ns(allowed) < total_ns(sound));

  const Settings forced = gaussian + Settings{"method.spread.support=4", "method.spread.sigma_spacings=0.6"};
  CHECK_THAT(tune(forced, 2e-2).result.verdict.warnings.at(0), Contains("will heat"));
  CHECK_THAT(tune(forced + Settings{"tune.max_energy_jump=2e-3"}, 2e-2).result.verdict.reason(),
             Contains("tune.max_energy_jump"));
}

TEST_CASE_METHOD(Water, "the tuner leaves a margin, or says that it cannot") {
  CHECK(error_of(tune({"method.name=spme", "tune.margin=1"}, 1e-2).result) <= 5e-3);
  const Tuned tight = tune({"method.solver=fft", "method.base=2", "tune.margin=10"}, 2e-2);
  CHECK(tight.meets_target);
  CHECK(error_of(tight.result) <= 2e-2);
  CHECK_THAT(tight.result.verdict.warnings.at(0), Contains("tune.margin"));
}

TEST_CASE_METHOD(Water, "the tuner chooses only what the machine has the radices for") {
  const Tuned tuned = tune({"method.name=spme", "machine.fft.radices=[3]"}, 1e-2);
  for (int axis : kAxes) CHECK(81 % (*tuned.result.config.method.grid)[axis] == 0);
}

TEST_CASE_METHOD(Water, "what no setting can run is refused with its cause") {
  CHECK_THROWS_WITH(tune({"method.name=p3m"}, 1e-2), Contains("does not run p3m"));
  CHECK_THROWS_WITH(tune({"machine.memory_kib=1"}, 1e-2), Contains("bytes of memory"));
  CHECK_THROWS_WITH(tune({"method.name=spme", "method.grid=7x8x8"}, 1e-2), Contains("8x8x8"));
}

TEST_CASE_METHOD(Water, "a ranking has every method at the target, the fastest first") {
  const Comparison ranking = rank_methods(config(), 1e-2, reference, EqualBudget::multipliers);
  std::set<std::string> labels;
  double previous_ns = 0;
  for (const LabelledResult& run : ranking.runs) {
    labels.insert(run.label);
    CHECK(error_of(run.result) <= 1e-2);
    CHECK(run.result.config.method.cutoff == 7);
    CHECK(total_ns(run.result) >= previous_ns);
    previous_ns = total_ns(run.result);
  }
  CHECK(labels == std::set<std::string>{"convolution", "multilevel", "fft", "kgse", "rgse", "spme", "msm", "esp"});
}

TEST_CASE_METHOD(Water, "a ranking accounts for a method that misses the target") {
  const Comparison ranking =
      rank_methods(config({"method.solver=fft", "method.base=3"}), 1e-3, reference, EqualBudget::multipliers);
  CHECK(ranking.runs.size() == 3);
  REQUIRE(ranking.warnings.size() == 1);
  CHECK_THAT(ranking.warnings[0], Contains("fft is not ranked") && Contains("method.base"));
}

TEST_CASE_METHOD(Water, "a stored shortlist reads back exactly, and a damaged one is refused") {
  const Shortlist found = find_shortlist(config({"method.solver=convolution"}), 1e-2, reference);
  const Shortlist read = parse_shortlist(shortlist_text(found));
  REQUIRE(read.candidates.size() == found.candidates.size());
  for (std::size_t i = 0; i < found.candidates.size(); ++i) {
    CHECK(read.candidates[i].method == found.candidates[i].method);
    CHECK(read.candidates[i].error == found.candidates[i].error);
  }
  CHECK_THROWS_AS(parse_shortlist(shortlist_text(found).substr(0, 50)), InputError);
}

TEST_CASE("a shortlist depends on which keys are fixed, and not on the machine") {
  const std::string inputs = shortlist_inputs(Water::config());
  CHECK(inputs == shortlist_inputs(Water::config({"machine.torus=3x3x3", "machine.link.gbps=1"})));
  CHECK(inputs != shortlist_inputs(Water::config({"method.base=2"})));
  CHECK(inputs != shortlist_inputs(Water::config({"precision.grid_bits=20"})));
  CHECK(inputs != shortlist_inputs(Water::config({"tune.margin=0"})));
}

}  // namespace
}  // namespace farsim::test
