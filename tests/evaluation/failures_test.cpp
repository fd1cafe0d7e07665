#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using Catch::Matches;

MachineOptions with_fault(PacketFault::Kind kind, NodeId node, std::int64_t packet) {
  MachineOptions options;
  options.fault = {kind, node, packet};
  return options;
}

TEST_CASE("a corrupted packet is named by its stage, node and index, with both values") {
  const Settings solver =
      GENERATE(Settings{"method.layout=streamed"}, Settings{"method.solver=fft", "method.layout=pencils"});
  const Result early = run_small(solver, with_fault(PacketFault::corrupt, 5, 0));
  CHECK(early.verdict.status == Status::mismatch);
  CHECK_THAT(first_failure(early), Contains(R"x(first in stage "charge", node (1, 0, 1), index ()x") &&
                                       Matches(R"(.*the machine has -?\d+, the golden model -?\d+)"));

  const Result late = run_small(solver, with_fault(PacketFault::corrupt, 5, 450));
  CHECK(late.verdict.status == Status::mismatch);
  CHECK(late.bits->mismatches < early.bits->mismatches);
}

TEST_CASE("a dropped packet stalls the run, which names the node, task and counter that wait") {
  const Settings solver{GENERATE("method.solver=convolution", "method.solver=fft")};
  MachineOptions options = with_fault(PacketFault::drop, 5, 0);
  options.timing_only = GENERATE(false, true);
  CHECK_THROWS_AS(run_small(solver, options), CheckError);
  CHECK_THROWS_WITH(run_small(solver, options),
                    Contains("node (1, 0, 1)") && Contains("task") && Contains("counter \"charge"));
}

TEST_CASE("without headroom a quantity overflows, though machine and golden model agree") {
  const Settings solver{GENERATE("method.solver=convolution", "method.solver=fft")};
  const Result result = run_on(scattered_charges(500, {12, 12, 12}, 1), solver + Settings{"precision.headroom_bits=0"});
  CHECK(result.verdict.status == Status::overflow);
  CHECK(result.bits->mismatches == 0);
  CHECK(result.bits->overflows > 0);
  CHECK(result.bits->spare_bits < 0);
  CHECK_THAT(first_failure(result), Contains("\"charge\"") && Contains("raise precision.headroom_bits"));
}

TEST_CASE("absurdly narrow widths pass the bit check, and fail the error's limit") {
  const Result result = run_small({"precision.weight_bits=4", "precision.kernel_bits=4", "precision.grid_bits=14"});
  CHECK(result.bits->mismatches == 0);
  CHECK(result.verdict.status == Status::inaccurate);
  CHECK_THAT(first_failure(result), Contains("error.arithmetic") && Contains("check.max_arithmetic_error"));
}

TEST_CASE("the total error has a limit only when one is set") {
  CHECK(run_small({}).verdict.status == Status::ok);
  CHECK_THAT(first_failure(run_small({"check.max_total_error=1e-6"})),
             Contains("error.total") && Contains("check.max_total_error"));
}

TEST_CASE("a design that cannot work is refused with what would") {
  CHECK_THROWS_AS(run_small({"machine.memory_kib=1"}), InfeasibleError);
  CHECK_THROWS_WITH(run_small({"machine.memory_kib=1"}),
                    Matches(R"(node .* needs \d+ bytes of memory and has 1024.*)"));
  CHECK_THROWS_WITH(run_small({"method.solver=fft", "machine.fft.radices=[2]"}), Contains("16x16x16"));
  CHECK_THROWS_WITH(run_small({"method.layout=pencils"}), Contains("streamed"));
}

}  // namespace
}  // namespace farsim::test
