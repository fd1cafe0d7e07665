#include "bench/fft3d.hpp"

#include <catch2/catch.hpp>

#include "bench/ping.hpp"
#include "support/runs/runs.hpp"

namespace farsim {
namespace {

Config preset(const std::string& name) {
  ConfigSources sources;
  sources.machine = name;
  return load_config(sources);
}

using test::timing_only;

TEST_CASE("the complex FFT gives FFTW's result in every layout, and the same time without data") {
  const std::string layout =
      GENERATE("auto", "rings", "pencils", "half", "quarter", "plane", "slabs", "single", "gather5");
  const Config config = test::config_with({"machine.torus=4x3x2", "method.grid=15x8x6", "method.layout=" + layout});
  const Fft3dResult result = run_fft3d(config, 7);
  CHECK(result.verdict.status == Status::ok);
  CHECK(result.mismatches == 0);
  CHECK(result.error.value() > 0);
  CHECK(result.error.value() < 1e-6);
  CHECK(run_fft3d(config, 7, timing_only()).record.total == result.record.total);
}

TEST_CASE("the complex FFT's checks can fail") {
  const std::vector<std::string> small{"machine.torus=2x2x2", "method.grid=8x8x8"};
  MachineOptions damaged;
  damaged.fault = {PacketFault::corrupt, 0, 3};
  CHECK(run_fft3d(test::config_with(small), 1, damaged).verdict.status == Status::mismatch);

  Config narrow = test::config_with(small);
  narrow.precision.twiddle_bits = 6;
  CHECK(run_fft3d(narrow, 1).verdict.status == Status::inaccurate);
}

// Calibration, not validation: each preset has a value that was fitted to each of these figures.
TEST_CASE("the presets give the published times that they were fitted to") {
  CHECK(to_ns(ping(preset("anton1").machine).total) == Approx(162).epsilon(0.05));
  CHECK(to_ns(ping(preset("anton2").machine).total) == Approx(99).epsilon(0.05));
  CHECK(to_ns(ping(preset("fpga").machine).total) == Approx(1000).epsilon(0.05));
  CHECK(to_ns(run_fft3d(preset("anton1"), 1, timing_only()).record.total) == Approx(3700).epsilon(0.05));
  Config large = preset("anton1");
  large.method.grid = {64, 64, 64};
  large.method.layout = Layout::pencils;
  CHECK(to_ns(run_fft3d(large, 1, timing_only()).record.total) == Approx(13300).epsilon(0.05));
}

}  // namespace
}  // namespace farsim
