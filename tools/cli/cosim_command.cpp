#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "cli/rtl_options.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/result_json.hpp"
#include "verify/mutation.hpp"
#include "verify/recordings.hpp"
#include "verify/regression.hpp"

namespace farsim {
namespace {

Json document_for(const Regression& regression) {
  Json recordings = Json::array();
  for (const Recording& recording : regression.options.recordings) recordings.push_back(recording.name);
  Json document = regression_json(regression);
  document["seed"] = regression.options.seed;
  document["recordings"] = recordings;
  return document;
}

Json block_json(const BlockReport& report) {
  return {{"name", report.name},
          {"vectors", report.vectors},
          {"recorded_vectors", report.recorded_vectors},
          {"random_vectors", report.random_vectors},
          {"mismatches", report.mismatches},
          {"rtl_cycles", report.cycles.rtl},
          {"model_cycles", report.cycles.model},
          {"rtl_latency", report.latency.rtl},
          {"model_latency", report.latency.model},
          {"rtl_interval", report.interval.rtl},
          {"model_interval", report.interval.model},
          {"coverage_percent", report.coverage.percent()},
          {"toggle_percent", report.toggles.percent()},
          {"failures", report.failures},
          {"waveform", report.waveform.empty() ? Json(nullptr) : Json(report.waveform)}};
}

std::string blocks_table(const Regression& regression, const std::vector<BlockReport>& reports,
                         const Coverage& coverage, const ToggleCoverage& toggles) {
  constexpr std::string_view kRow = "{:<12}{:>11}{:>10}{:>12}{:>11}{:>10}{:>16}{:>10}{:>9}\n";
  const auto pair = [](const CyclePair& cycles) { return fmt::format("{}/{}", cycles.rtl, cycles.model); };
  std::string text = fmt::format("RTL from {}; seed {}; cycles are RTL/model\n\n", regression.sources.origin(),
                                 regression.options.seed);
  text += fmt::format(kRow, "block", "vectors", "recorded", "mismatches", "latency", "interval", "task cycles",
                      "coverage", "toggled");
  for (const BlockReport& report : reports) {
    text += fmt::format(kRow, report.name, with_commas(report.vectors), with_commas(report.recorded_vectors),
                        with_commas(report.mismatches), pair(report.latency), pair(report.interval),
                        pair(report.cycles), fmt::format("{:.1f}%", report.coverage.percent()),
                        fmt::format("{:.1f}%", report.toggles.percent()));
  }
  text += fmt::format("\nLine coverage {:.1f}% of {} points\n", coverage.percent(), coverage.points());
  // A block that stopped early has missed much, and none of it is news.
  if (std::ranges::all_of(reports, &BlockReport::passed)) {
    for (const std::string& point : coverage.missed()) text += "  not reached: " + point + '\n';
  }
  return text + fmt::format("Toggle coverage {:.1f}% of {} bits; --json lists the rest\n", toggles.percent(),
                            with_commas(toggles.bits));
}

int check_blocks(const Arguments& arguments, const Regression& regression) {
  const std::vector<BlockReport> reports = cosimulate_blocks(regression);
  Coverage coverage;
  ToggleCoverage toggles;
  Json document = document_for(regression);
  for (const BlockReport& report : reports) {
    coverage.add(report.coverage);
    toggles.add(report.toggles);
    document["blocks"].push_back(block_json(report));
  }
  document["coverage"] = {
      {"percent", coverage.percent()}, {"points", coverage.points()}, {"missed", coverage.missed()}};
  document["toggles"] = {{"percent", toggles.percent()}, {"bits", toggles.bits}, {"missed", toggles.missed}};
  print(arguments.has("json") ? json_text(document) : blocks_table(regression, reports, coverage, toggles));
  for (const BlockReport& report : reports) {
    for (const std::string& failure : report.failures)
      print_error(fmt::format("farsim: {}: {}\n", report.name, failure));
  }
  return std::ranges::all_of(reports, &BlockReport::passed) ? kExitDone : kExitCheckFailed;
}

int check_faults(const Arguments& arguments, const Regression& regression) {
  const std::vector<FaultReport> reports = plant_faults(regression);
  Json document = document_for(regression);
  std::string text;
  for (const FaultReport& report : reports) {
    document["faults"].push_back({{"block", report.block},
                                  {"name", report.fault.name},
                                  {"file", report.fault.file},
                                  {"caught", report.caught()},
                                  {"findings", report.findings}});
    text += fmt::format("{:<8}{:<13}{} ({})\n", report.caught() ? "caught" : "MISSED", report.block, report.fault.name,
                        report.fault.file);
  }
  const auto caught = std::ranges::count_if(reports, &FaultReport::caught);
  print(arguments.has("json") ? json_text(document)
                              : fmt::format("{}\n{} of {} faults caught\n", text, caught, reports.size()));
  return caught == std::ssize(reports) ? kExitDone : kExitCheckFailed;
}

int check_mutants(const Arguments& arguments, const Regression& regression, int count) {
  constexpr std::array kVerdicts{"caught", "equivalent", "open"};
  constexpr std::string_view kRow = "{:<12}{:>9}{:>9}{:>12}{:>7}\n";
  const std::vector<MutantReport> reports = try_mutants(regression, count);
  Json document = document_for(regression);
  std::map<std::string, std::array<int, kVerdicts.size()>> counts;
  std::string text;
  for (const MutantReport& report : reports) {
    const auto verdict = static_cast<std::size_t>(report.verdict);
    ++counts[report.block][verdict];
    ++counts["all"][verdict];
    document["mutants"].push_back({{"block", report.block},
                                   {"number", report.number},
                                   {"mutation", report.mutation},
                                   {"verdict", kVerdicts[verdict]},
                                   {"finding", report.finding.empty() ? Json(nullptr) : Json(report.finding)}});
    if (report.verdict != MutantVerdict::caught)
      text += fmt::format("{:<12}{} {}: {}\n", kVerdicts[verdict], report.block, report.number, report.mutation);
  }
  if (!text.empty()) text += '\n';
  text += fmt::format(kRow, "block", "mutants", kVerdicts[0], kVerdicts[1], kVerdicts[2]);
  const auto add_row = [&](const std::string& name) {
    const auto [caught, equivalent, open] = counts[name];
    text += fmt::format(kRow, name, caught + equivalent + open, caught, equivalent, open);
  };
  for (const Block* block : regression.blocks) add_row(block->name());
  add_row("all");
  print(arguments.has("json") ? json_text(document) : text);
  return counts["all"][static_cast<std::size_t>(MutantVerdict::open)] == 0 ? kExitDone : kExitCheckFailed;
}

int cosim(const Arguments& arguments) {
  Regression regression = chosen_regression(arguments);
  regression.progress = terminal_progress();
  CosimOptions& options = regression.options;
  options.seed = arguments.integer("seed", 0, std::numeric_limits<std::uint32_t>::max()).value_or(options.seed);
  options.vectors = arguments.integer("vectors", 0, 1'000'000'000'000).value_or(options.vectors);
  options.waveform_folder = arguments.text("waveforms").value_or(".");
  if (options.waveform_folder.empty()) throw InputError("--waveforms needs a folder");
  const auto mutants = arguments.integer("mutants", 1, 10'000);
  if (mutants && arguments.has("plant-faults")) throw InputError("give --mutants or --plant-faults, not both");

  const Recordings recordings = record_traces(regression.config);
  for (const std::string& reason : recordings.left_out) print_error("Leaving out " + reason + '\n');
  options.recordings = recordings.made;
  if (mutants) return check_mutants(arguments, regression, static_cast<int>(*mutants));
  return arguments.has("plant-faults") ? check_faults(arguments, regression) : check_blocks(arguments, regression);
}

}  // namespace

Command cosim_command() {
  return {"cosim",
          "[CONFIG.toml...]",
          "the RTL blocks against the golden kernels and the model's cycles",
          with_config_options(
              {block_option("all but pair and node"),
               {"seed", "N", "of the start state, the random vectors and the stalls (default: 1)"},
               {"vectors", "N", "random vectors a block, besides the directed and recorded ones (default: 100000)"},
               {"waveforms", "DIR", "where the waveform of a mismatch goes (default: the working folder)"},
               {"plant-faults", "", "plant known faults in a copy of the RTL, one at a time, and expect each caught"},
               {"mutants", "N", "have Yosys mutate each block N times, and expect each mutant caught or equivalent"},
               rtl_source_option(),
               {"threads", "N", "blocks at a time (default: one a core)"}}),
          {"farsim cosim", "farsim cosim --block fft --seed 7 --vectors 1000000 --set precision.grid_bits=24",
           "farsim cosim --plant-faults", "farsim cosim --mutants 30 --vectors 10000"},
          cosim};
}

}  // namespace farsim
