#include "cosim/cosimulate.hpp"

#include <fmt/core.h>

#include "circuit/verilate.hpp"
#include "core/errors.hpp"

namespace farsim {
namespace {

struct Trial {
  std::string name;
  std::function<void(Testbench&)> check;
  bool with_stalls = true;
};

Trial timing_trial(const Block& block) {
  return {"the timing trial", [&block](Testbench& bench) { block.check_timing(bench); }, false};
}

class TrialRunner {
 public:
  TrialRunner(const Block& block, const Config& config, const RtlSources& sources, const CosimOptions& options)
      : config_(config),
        sources_(sources),
        options_(options),
        design_(block.design(config)),
        circuit_(verilate(sources, design_, false)),
        seeds_(options.seed) {
    report.name = block.name();
  }

  BlockReport report;

  /// Returns the number of its vectors. After a mismatch, no more trials run.
  std::int64_t run(const Trial& trial) {
    if (report.mismatches > 0) return 0;
    const std::int64_t before = report.vectors;
    const std::uint64_t seed = seeds_.bits();
    run_on(circuit_, trial, seed, report, false);
    if (report.mismatches > 0) {
      report.failures.push_back(fmt::format("found in {}, with --seed {}", trial.name, options_.seed));
      if (!options_.waveform_folder.empty()) write_waveform(trial, seed);
    }
    return report.vectors - before;
  }

  Coverage coverage() const { return circuit_.coverage(); }

 private:
  void run_on(Circuit& circuit, const Trial& trial, std::uint64_t seed, BlockReport& findings, bool stop_early) const {
    try {
      Testbench bench(config_, circuit, findings, seed, trial.with_stalls);
      bench.stops_at_mismatch = stop_early;
      trial.check(bench);
    } catch (const CheckError& failure) {
      ++findings.mismatches;
      findings.failures.emplace_back(failure.what());
    }
  }

  /// Tracing is slow and its files are large, so only the trial that failed runs again with it.
  void write_waveform(const Trial& trial, std::uint64_t seed) {
    const std::string name = fmt::format("{}-seed{}.vcd", report.name, options_.seed);
    const std::filesystem::path file = options_.waveform_folder / name;
    try {
      std::error_code ignored;
      std::filesystem::create_directories(options_.waveform_folder, ignored);
      write_files(options_.waveform_folder, {{name, ""}});
      Circuit traced(verilate(sources_, design_, true), file);
      BlockReport again;
      run_on(traced, trial, seed, again, true);
      report.waveform = file.string();
      report.failures.push_back(
          fmt::format("waveform of that trial, up to the mismatch: {}{}", report.waveform,
                      again.mismatches > 0 ? "" : " (alone it passes: look for state that the reset leaves)"));
    } catch (const InputError& error) {
      report.failures.push_back(fmt::format("no waveform: {}", error.what()));
    }
  }

  const Config& config_;
  const RtlSources& sources_;
  const CosimOptions& options_;
  Design design_;
  Circuit circuit_;
  Random seeds_;
};

}  // namespace

BlockReport cosimulate(const Block& block, const Config& config, const RtlSources& sources,
                       const CosimOptions& options) {
  TrialRunner runner(block, config, sources, options);
  BlockReport& report = runner.report;
  runner.run(timing_trial(block));
  runner.run({"the corner cases", [&](Testbench& bench) { block.check_corners(bench); }});
  for (const Recording& recording : options.recordings) {
    report.recorded_vectors += runner.run(
        {"the recording of " + recording.name, [&](Testbench& bench) { block.check_recorded(bench, recording); }});
  }
  for (std::int64_t trial = 1; report.random_vectors < options.vectors && report.mismatches == 0; ++trial) {
    report.random_vectors +=
        runner.run({fmt::format("random trial {}", trial), [&](Testbench& bench) { block.check_random(bench); }});
    options.progress(report.name, static_cast<double>(report.random_vectors) / static_cast<double>(options.vectors));
  }
  report.coverage = runner.coverage();
  return report;
}

BlockReport compare_timing(const Block& block, const Config& config, const RtlSources& sources) {
  const CosimOptions options;
  TrialRunner runner(block, config, sources, options);
  runner.run(timing_trial(block));
  return runner.report;
}

}  // namespace farsim
