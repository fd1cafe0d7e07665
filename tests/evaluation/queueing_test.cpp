// What the critical path waited for.

#include <catch2/catch.hpp>
#include <map>
#include <nlohmann/json.hpp>

#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

/// Checks that the parts add up.
std::map<std::string, double> queueing_of(const Result& result) {
  const auto timing = nlohmann::json::parse(section_of(result, "timing"));
  const std::map<std::string, double> parts = timing.at("queueing_ns");
  CHECK(parts.at("links") + parts.at("credits") + parts.at("memory") + parts.at("units") ==
        Approx(timing.at("critical_path_ns").at("queueing").get<double>()).epsilon(1e-14));
  return parts;
}

TEST_CASE("slow links make a run wait for links, and small buffers for credits, which is warned of") {
  const Result slow =
      run_small({"machine.torus=4x4x4", "machine.link.gbps=1", "machine.link.buffer_bytes=1000000"}, timing_only());
  CHECK(queueing_of(slow).at("links") > 0.5 * total_ns(slow));
  CHECK(queueing_of(slow).at("credits") == 0);
  CHECK(slow.verdict.warnings.empty());

  const Result starved = run_small({"machine.link.buffer_bytes=24"}, timing_only());
  const double added_ns = total_ns(starved) - total_ns(run_small({}, timing_only()));
  CHECK(queueing_of(starved).at("credits") == Approx(added_ns).epsilon(0.1));
  CHECK_THAT(starved.verdict.warnings.at(0), Contains("raise machine.link.buffer_bytes"));
  CHECK_THAT(starved.verdict.warnings.at(0), Contains("machine.link.injection_turn"));
}

TEST_CASE("without a network, a small unit makes a run wait for units, and a narrow port for memory") {
  const Settings one_node{"machine.torus=1x1x1", "method.layout=streamed"};
  const auto small_unit =
      queueing_of(run_small(one_node + Settings{"machine.convolution.multipliers=1"}, timing_only()));
  CHECK(small_unit.at("units") > 0);
  CHECK(small_unit.at("links") + small_unit.at("credits") == 0);
  CHECK(small_unit.at("memory") < 0.05 * small_unit.at("units"));  // The node's copies to itself.

  const auto narrow_port =
      queueing_of(run_small(one_node + Settings{"machine.memory_bytes_per_cycle=1"}, timing_only()));
  CHECK(narrow_port.at("memory") > 10 * narrow_port.at("units"));
}

}  // namespace
}  // namespace farsim::test
