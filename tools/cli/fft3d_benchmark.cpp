#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "bench/fft3d.hpp"
#include "cli/benchmark.hpp"
#include "cli/present.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

Json json_of(const Fft3dResult& result) {
  Json document = document_for(result.config);
  Result run;
  run.config = result.config;
  run.machine.emplace().record = result.record;
  run.machine->phases[static_cast<std::size_t>(Phase::grid)] = result.record.total;
  document.update(fields_json(
      run, {"timing.total_", "timing.grid_", "timing.critical_path_ns", "timing.stages", "traffic", "utilization"}));
  document["check"] = {{"level", result.error ? "full" : "timing-only"},
                       {"mismatches", or_null(result.mismatches)},
                       {"overflows", or_null(result.overflows)}};
  document["check"].update(verdict_json(result.verdict));
  document["error"] = {{"arithmetic", or_null(result.error)}};
  return document;
}

std::string summary_of(const Fft3dResult& result) {
  const RunRecord& record = result.record;
  const MethodConfig& method = result.config.method;
  std::string text =
      machine_line(result.config.machine) +
      headed("FFT",
             fmt::format("{} complex points, forward; layout {}", to_string(*method.grid), name_of(method.layout))) +
      headed("Time",
             fmt::format("{:.1f} ns; {} rounds, {} hops", to_ns(record.total), record.depth.rounds, record.depth.hops));
  const auto causes = record.time_by_cause();
  for (std::size_t i = 0; i < causes.size(); ++i)
    text += headed("", fmt::format("  {:<14}{:8.1f}", spaced(kDelayCauseNames[i]), to_ns(causes[i])));
  text += traffic_line(record);
  if (!result.error) return text + headed("Check", "timing only: the result was not checked");
  return text + headed("Check", fmt::format("{} mismatches, {} overflows; error {} against FFTW", *result.mismatches,
                                            *result.overflows, error_text(result.error)));
}

int run_fft3d(const Arguments& arguments, const Config& config) {
  MachineOptions options;
  options.timing_only = arguments.has("timing-only");
  options.progress = terminal_progress();
  const Fft3dResult result = run_fft3d(config, seed_of(arguments), options);
  print(arguments.has("json") ? json_text(json_of(result)) : summary_of(result));
  return conclude(result.verdict);
}

}  // namespace

Benchmark fft3d_benchmark() { return {"fft3d", {"seed", "timing-only"}, run_fft3d}; }

}  // namespace farsim
