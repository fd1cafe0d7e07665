#include <nlohmann/json.hpp>

#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "evaluation/result_json.hpp"
#include "evaluation/step_figures.hpp"
#include "report/report.hpp"
#include "tune/tune.hpp"

namespace farsim {
namespace {

Json comparison_json(const Comparison& comparison) {
  Json runs = Json::array();
  for (const LabelledResult& run : comparison.runs) {
    runs.push_back({{"label", run.label}});
    runs.back().update(result_json(run.result));
  }
  Json pairs = Json::object();
  const auto side = [](const LabelledTime& run) {
    if (!run.step_fs) return Json{{"label", run.label}, {"total_ns", to_ns(run.total)}};
    return Json{
        {"label", run.label}, {"mean_ns", to_ns(run.total)}, {"us_per_day", us_per_day(*run.step_fs, run.total)}};
  };
  for (const RunPair& pair : comparison.pairs)
    pairs[pair.name] = {{"convolution", side(pair.convolution)}, {"fft", side(pair.fft)}, {"verdict", pair.verdict()}};
  return {{"format", kResultFormat},
          {"verdict", comparison.verdict},
          {"pairs", pairs},
          {"warnings", comparison.warnings},
          {"runs", runs}};
}

int compare(const Arguments& arguments) {
  const Config config = load_config(config_sources(arguments));
  warn_of_unchecked_limits(arguments, config);
  const auto budget = static_cast<EqualBudget>(arguments.choice("equal", {"multipliers", "area", "none", "power"}));
  const std::optional<double> target = arguments.number("error", kLeastTargetError, kMostTargetError);
  std::optional<OutputFile> page = output_for(arguments, "report");
  MachineOptions options;
  options.timing_only = arguments.has("timing-only");
  options.progress = terminal_progress();
  const WorkOptions reference_settings = work_options(arguments, options.progress);
  const System system = read_system(config, target ? SystemUse::search : SystemUse::run);
  ReferenceForces reference(system, reference_settings);
  const bool by_power = budget == EqualBudget::power;
  const auto compare_on = [&](const Config& sized, const MachineOptions& own) {
    const EqualBudget rest = by_power ? EqualBudget::none : budget;
    return target ? rank_methods(sized, *target, reference, rest, own) : compare_solvers(sized, reference, rest, own);
  };
  const Comparison comparison =
      by_power ? at_equal_power(config, reference, options, compare_on) : compare_on(config, options);

  if (page) {
    const Result& first = comparison.runs.front().result;
    page->write(comparison_page(comparison, system_lines(first.system) + machine_line(first.config.machine)));
    page->commit();
  }
  print(arguments.has("json") ? json_text(comparison_json(comparison)) : summary_of(comparison));
  print_warnings(comparison.warnings);
  int status = kExitDone;
  for (const LabelledResult& run : comparison.runs) status = std::max(status, conclude(run.result.verdict, run.label));
  return status;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "[CONFIG.toml...]",
          "the same system on the same machine with each solver, side by side",
          with_config_options(
              {{"equal", "BUDGET", "what both solvers get the same of: multipliers (default), area, power or none"},
               {"error", "E", "tune every method that the machine runs to this error.total, and rank them"},
               {"report", "FILE", "also write the runs as a page of plots, as `farsim report` does"},
               timing_only_option(),
               threads_option()}),
          {"farsim compare", "farsim compare --error 1e-3",
           "farsim compare --set machine.link.gbps=20 --set machine.link.hop_ns=10 --timing-only"},
          compare};
}

}  // namespace farsim
