#include "cosim/cosimulate.hpp"

#include <fmt/core.h>

#include <optional>

#include "circuit/verilate.hpp"
#include "core/errors.hpp"

namespace farsim {
namespace {

struct Trial {
  std::string name;
  std::function<void(Testbench&)> check;
  bool with_stalls = true;
  std::uint64_t seed = 0;
};

/// Runs one block's trials on one circuit. After a mismatch, no more run.
class TrialRunner {
 public:
  TrialRunner(const Block& block, const Config& config, Circuit& circuit, const CosimOptions& options)
      : block_(block), config_(config), circuit_(circuit), options_(options), seeds_(options.seed) {
    report.name = block.name();
  }

  BlockReport report;
  std::optional<Trial> failed;
  bool stops_at_mismatch = false;

  void check_timing() {
    run({"the timing trial", [this](Testbench& bench) { block_.check_timing(bench); }, false, seeds_.bits()});
  }

  void check_bits() {
    run_stalled("the corner cases", [this](Testbench& bench) { block_.check_corners(bench); });
    for (const Recording& recording : options_.recordings) {
      report.recorded_vectors += run_stalled("the recording of " + recording.name,
                                             [&](Testbench& bench) { block_.check_recorded(bench, recording); });
    }
    for (std::int64_t trial = 1; report.random_vectors < options_.vectors && !failed; ++trial) {
      report.random_vectors +=
          run_stalled(fmt::format("random trial {}", trial), [this](Testbench& bench) { block_.check_random(bench); });
      options_.progress(report.name,
                        static_cast<double>(report.random_vectors) / static_cast<double>(options_.vectors));
    }
  }

  void run(const Trial& trial) {
    if (failed) return;
    try {
      if (trial.with_stalls) leave_in_mid_traffic(trial.seed);
      check(trial);
    } catch (const CheckError& failure) {
      ++report.mismatches;
      const std::string text = failure.what();
      const bool names_cycle = text.find("cycle ") != std::string::npos;
      report.failures.push_back(names_cycle ? text : fmt::format("{}, in cycle {}", text, circuit_.cycle()));
    }
    if (report.mismatches == 0) return;
    report.failures.push_back(fmt::format("found in {}, with --seed {}", trial.name, options_.seed));
    failed = trial;
  }

 private:
  /// Returns the number of its vectors.
  std::int64_t run_stalled(const std::string& name, const std::function<void(Testbench&)>& check) {
    const std::int64_t before = report.vectors;
    run({name, check, true, seeds_.bits()});
    return report.vectors - before;
  }

  void check(const Trial& trial) {
    Testbench bench(config_, circuit_, report, trial.seed, trial.with_stalls);
    bench.stops_at_mismatch = stops_at_mismatch;
    trial.check(bench);
  }

  /// Breaks off a random trial, so that the next one's reset meets full pipelines and counters on their way.
  void leave_in_mid_traffic(std::uint64_t seed) {
    Random random(~seed);
    const std::int64_t vectors = report.vectors;
    circuit_.interrupt_after(random.between(1, 2 << random.between(3, 7)));
    try {
      check({"", [this](Testbench& bench) { block_.check_random(bench); }, true, random.bits()});
    } catch (const Circuit::Interruption&) {
      // As planned. Its vectors were never compared, so they do not count.
    }
    circuit_.interrupt_after(0);
    report.vectors = vectors;
  }

  const Block& block_;
  const Config& config_;
  Circuit& circuit_;
  const CosimOptions& options_;
  Random seeds_;
};

/// Tracing is slow and its files are large, so only the trial that failed runs again with it.
void write_waveform(const Block& block, const Config& config, const RtlSources& sources, const CosimOptions& options,
                    const Trial& trial, BlockReport& report) {
  const std::string name = fmt::format("{}-seed{}.vcd", report.name, options.seed);
  const std::filesystem::path file = options.waveform_folder / name;
  try {
    std::error_code ignored;
    std::filesystem::create_directories(options.waveform_folder, ignored);
    write_files(options.waveform_folder, {{name, ""}});
    Circuit traced(verilate(sources, block.design(config), true), options.seed, file);
    TrialRunner again(block, config, traced, options);
    again.stops_at_mismatch = true;
    again.run(trial);
    report.waveform = file.string();
    report.failures.push_back(
        fmt::format("waveform of that trial, up to the mismatch: {}{}", report.waveform,
                    again.failed ? "" : " (alone it passes: look for state that the reset leaves)"));
  } catch (const InputError& error) {
    report.failures.push_back(fmt::format("no waveform: {}", error.what()));
  }
}

}  // namespace

BlockReport cosimulate(const Block& block, const Config& config, const RtlSources& sources,
                       const CosimOptions& options) {
  Circuit circuit(verilate(sources, block.design(config), false), options.seed);
  TrialRunner runner(block, config, circuit, options);
  runner.check_timing();
  // Not sooner: the noise of the start would toggle the pipelines on its way out.
  circuit.watch_toggles();
  runner.check_bits();
  BlockReport& report = runner.report;
  report.coverage = circuit.coverage();
  report.toggles = circuit.toggles();
  if (runner.failed && !options.waveform_folder.empty())
    write_waveform(block, config, sources, options, *runner.failed, report);
  return report;
}

BlockReport run_trials(const Block& block, const Config& config, Circuit& circuit, const CosimOptions& options) {
  TrialRunner runner(block, config, circuit, options);
  runner.check_timing();
  if (runner.report.passed()) runner.check_bits();
  return runner.report;
}

BlockReport compare_timing(const Block& block, const Config& config, const RtlSources& sources) {
  const CosimOptions options;
  Circuit circuit(verilate(sources, block.design(config), false));
  TrialRunner runner(block, config, circuit, options);
  runner.check_timing();
  return runner.report;
}

}  // namespace farsim
