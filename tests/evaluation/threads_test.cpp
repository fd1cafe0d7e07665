// A machine on several threads. The torus is large enough for them to be used.

#include <catch2/catch.hpp>

#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

TEST_CASE("threads change no bit, time or count") {
  const Settings variant =
      GENERATE(Settings{"method.layout=streamed"}, Settings{"method.layout=batched", "machine.link.buffer_bytes=48"},
               Settings{"method.solver=fft", "method.layout=rings", "machine.link.axis_slowdown=[1,1,3]"},
               Settings{"method.layout=batched", "step.whole=true"});
  CAPTURE(variant);
  const Config config = small_config(Settings{"machine.torus=8x8x13", "method.grid=16x16x16"} + variant);
  const Result alone = run_config(config);
  RunOptions options;
  options.threads = 3;
  const Result together = run_config(config, options);
  CHECK(together.bits->mismatches == 0);
  for (const char* section : {"check", "timing", "traffic", "utilization", "work", "counts"})
    CHECK(section_of(together, section) == section_of(alone, section));
}

TEST_CASE("a lost packet stalls a run on threads too") {
  RunOptions options;
  options.threads = 3;
  options.machine.fault = PacketFault{PacketFault::drop, 8 * 8 * 12, 0};
  CHECK_THROWS_WITH(
      run_config(small_config({"machine.torus=8x8x13", "method.grid=16x16x16", "method.layout=batched"}), options),
      Catch::Contains("still waits on counter"));
}

}  // namespace
}  // namespace farsim::test
