#include "evaluation/error_estimate.hpp"

#include <catch2/catch.hpp>

#include "io/load_system.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

TEST_CASE("the estimate on a sample is near the error against exact Ewald, and on all atoms it is that error") {
  const auto [molecules, within] = GENERATE(std::pair{60, 0.01}, std::pair{1000, 0.15});
  const Settings method = GENERATE(Settings{"method.spread.support=4"}, Settings{"method.name=spme"},
                                   Settings{"method.name=msm"}, Settings{"method.base=1.7", "method.wide.cells=2x2x2"});
  CAPTURE(molecules, method);
  const Config config =
      config_with(method + Settings{"method.cutoff=6", "system.water_molecules=" + std::to_string(molecules)});
  const System system = load_system(config.system);
  ReferenceForces reference(system);
  const Result result = evaluate_reference(config, reference);
  CHECK(estimate_error(result.config.method, system).value() ==
        Approx(*result.accuracy->errors.total).epsilon(within).margin(1e-5));
}

TEST_CASE("there is no estimate where the exact forces vanish") {
  const System ion = scattered_charges(1, {14, 14, 14}, 1);
  CHECK_FALSE(estimate_error(resolve_method(default_config().method, ion), ion));
}

}  // namespace
}  // namespace farsim::test
