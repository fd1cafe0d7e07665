#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/present.hpp"
#include "cli/rtl_options.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "cost/prices.hpp"
#include "evaluation/result_json.hpp"
#include "synthesis/synthesize.hpp"
#include "verify/switching.hpp"
#include "verify/synthesis_suites.hpp"

namespace farsim {
namespace {

enum class Suite { none, calibration, validation };
constexpr double kMostEstimateError = 0.15;

struct Row {
  BlockShape shape;
  BlockShape whole_unit;
  Synthesis synthesis;

  double estimate_error() const {
    return static_cast<double>(estimate_cost(shape).logic_gates) / static_cast<double>(synthesis.logic_gates) - 1;
  }
};

std::vector<Config> configs_for(const Arguments& arguments, Suite suite) {
  if (suite == Suite::none) return {load_config(config_sources(arguments))};
  if (!arguments.operands.empty() || arguments.has("set") || arguments.has("machine"))
    throw InputError("--suite has widths and lanes of its own: leave out the config files, --machine and --set");
  return suite == Suite::calibration ? calibration_suite() : validation_suite();
}

CellLibrary chosen_library(const Arguments& arguments, Suite suite) {
  CellLibrary library = arguments.has("liberty") ? read_cell_library(*arguments.text("liberty")) : osu018_library();
  if (suite == Suite::validation && !library.name.starts_with(calibration().library)) {
    throw InputError(
        fmt::format("the estimate is calibrated on {}, so {} cannot validate it", calibration().library, library.name));
  }
  return library;
}

/// The calibration's is what the estimates are made from, so it holds none of them.
Json rows_json(const std::vector<Row>& rows, Suite suite, const std::string& library, double fo4) {
  Json blocks = Json::array();
  for (const Row& row : rows) {
    const Synthesis& synthesis = row.synthesis;
    const std::optional<double>& period = synthesis.period_ns;
    Json block = {{"name", row.shape.kind->name},
                  {"parameters", row.shape.parameters},
                  {"logic_gates", synthesis.logic_gates},
                  {"memory_bits", synthesis.memory_bits},
                  {"latches", synthesis.latches},
                  {"period_ns", period ? Json(std::round(*period * 100) / 100) : Json()},
                  {"period_fo4", period ? Json(std::round(*period / fo4 * 10) / 10) : Json()}};
    if (suite != Suite::calibration) block["estimated_gates"] = estimate_cost(row.shape).logic_gates;
    if (suite == Suite::none) {
      block["unit_gates"] = estimate_cost(row.whole_unit).logic_gates;
      block["reports"] = synthesis.reports.string();
    }
    blocks.push_back(block);
  }
  return {{"format", kResultFormat},    {"library", library},         {"fo4_ps", std::round(fo4 * 10'000) / 10},
          {"tools", synthesis_tools()}, {"abc_script", abc_script()}, {"blocks", blocks}};
}

std::string lanes_of(const BlockShape& shape) {
  const auto& parameters = shape.parameters;
  if (parameters.contains("Engines")) return std::to_string(parameters.at("Engines") * parameters.at("RowPoints"));
  for (const char* name : {"Multipliers", "Lanes"}) {
    if (parameters.contains(name)) return std::to_string(parameters.at(name));
  }
  return "-";
}

std::string depth_of(const BlockShape& shape) {
  return shape.parameters.contains("Depth") ? std::to_string(shape.parameters.at("Depth")) : "-";
}

std::string rows_text(const std::vector<Row>& rows, const std::string& library, double fo4) {
  constexpr const char* kColumns = "{:<12}{:>6}{:>7}{:>12}{:>13}{:>9}{:>7}{:>7}{:>7}{:>10}{:>12}{:>12}\n";
  std::string text = headed("Library", fmt::format("{}; gates are two-input NAND equivalents, and FO4 is {:.1f} ps",
                                                   library, 1000 * fo4)) +
                     headed("Tools", synthesis_tools()) + headed("ABC", abc_script()) + '\n' +
                     fmt::format(kColumns, "block", "lanes", "depth", "gates", "memory bits", "latches", "ns", "MHz",
                                 "FO4", "estimate", "unit lanes", "unit gates");
  for (const Row& row : rows) {
    const Synthesis& synthesis = row.synthesis;
    const std::optional<double>& period = synthesis.period_ns;
    text += fmt::format(
        kColumns, row.shape.kind->name, lanes_of(row.shape), depth_of(row.shape), with_commas(synthesis.logic_gates),
        with_commas(synthesis.memory_bits), synthesis.latches, period ? fmt::format("{:.2f}", *period) : "-",
        period ? fmt::format("{:.0f}", 1000 / *period) : "-", period ? fmt::format("{:.1f}", *period / fo4) : "-",
        fmt::format("{:+.1f}%", 100 * row.estimate_error()), lanes_of(row.whole_unit),
        with_commas(estimate_cost(row.whole_unit).logic_gates));
  }
  return text +
         fmt::format(
             "\nThe estimate is the cost model's, for {}, against synthesis. So are the gates of the whole unit.\n",
             calibration().library);
}

Verdict check_rows(const std::vector<Row>& rows, Suite suite) {
  Verdict verdict;
  for (const Row& row : rows) {
    const std::string& name = row.shape.kind->name;
    if (row.synthesis.latches > 0) {
      verdict.fail(Status::mismatch, fmt::format("{} has {} latches: see {}", name, row.synthesis.latches,
                                                 (row.synthesis.reports / "cells.txt").string()));
    } else if (suite == Suite::validation && std::abs(row.estimate_error()) > kMostEstimateError) {
      verdict.fail(Status::inaccurate,
                   fmt::format("the estimate for {} is {:+.1f}% from synthesis: bring its inventory() up to "
                               "date with the RTL, and calibrate again",
                               name, 100 * row.estimate_error()));
    }
  }
  return verdict;
}

/// The model gives every gate that works the same energy. So it is right in proportion if every unit switches the same
/// load for each.
int show_switching(const Arguments& arguments, const std::vector<Switching>& units) {
  if (units.empty())
    throw InputError("--switching counts in the units that the recorded runs use: name one with --block");
  double log_mean = 0;
  for (const Switching& unit : units)
    log_mean += std::log(unit.femtofarads / unit.gates) / static_cast<double>(units.size());
  constexpr const char* kColumns = "{:<12}{:>7}{:>8}{:>16}{:>16}{:>11}{:>8}\n";
  std::string text =
      fmt::format(kColumns, "block", "tasks", "cycles", "gates at work", "switched fF", "fF a gate", "model");
  Json blocks = Json::array();
  for (const Switching& unit : units) {
    const double error = std::exp(log_mean) * unit.gates / unit.femtofarads - 1;
    text += fmt::format(kColumns, unit.block, unit.tasks, unit.cycles, with_commas(std::llround(unit.gates)),
                        with_commas(std::llround(unit.femtofarads)),
                        fmt::format("{:.2f}", unit.femtofarads / unit.gates), fmt::format("{:+.0f}%", 100 * error));
    blocks.push_back({{"name", unit.block},
                      {"tasks", unit.tasks},
                      {"cycles", unit.cycles},
                      {"gates_at_work", unit.gates},
                      {"switched_femtofarads", unit.femtofarads},
                      {"relative_error", error}});
  }
  print(arguments.has("json") ? json_text({{"format", kResultFormat}, {"blocks", blocks}})
                              : text +
                                    "\nThe last column is the model's energy against the netlist's, once their "
                                    "geometric means are equal.\n");
  return kExitDone;
}

int synth(const Arguments& arguments) {
  const auto suite = static_cast<Suite>(arguments.choice("suite", {"none", "calibration", "validation"}));
  const std::vector<const Block*> blocks = chosen_blocks(arguments, "block");
  const bool all_lanes = suite != Suite::none || arguments.has("all-lanes");
  const RtlSources sources = chosen_rtl_sources(arguments);
  const std::vector<Config> configs = configs_for(arguments, suite);
  const CellLibrary library = chosen_library(arguments, suite);

  std::vector<Row> rows;
  std::vector<Switching> units;
  for (const Config& config : configs) {
    const Config sized = all_lanes ? config : with_one_slice(config);
    for (const Block* block : blocks) {
      if (arguments.has("switching")) {
        if (const auto unit = count_switching(*block, sized, sources, library)) units.push_back(*unit);
        continue;
      }
      const BlockKind& kind = block->kind();
      const BlockShape shape{&kind, kind.shape(sized).parameters};
      rows.push_back({shape, kind.shape(config), synthesize(sources, {kind.top_module, shape.parameters}, library)});
    }
  }
  if (arguments.has("switching")) return show_switching(arguments, units);
  const double fo4 = fo4_ns(library);
  print(arguments.has("json") ? json_text(rows_json(rows, suite, library.name, fo4))
                              : rows_text(rows, library.name, fo4));
  return conclude(check_rows(rows, suite));
}

}  // namespace

Command synth_command() {
  return {"synth",
          "[CONFIG.toml...]",
          "the RTL blocks' area and clock, by Yosys and OpenSTA",
          with_config_options(
              {block_option("all but pair and node"),
               {"all-lanes", "", "synthesize whole units, and not just the part of each that repeats"},
               {"liberty", "FILE", "the library of standard cells (default: osu018, from qflow-tech-osu018)"},
               {"switching", "", "check the units' relative energies, by running recorded tasks on their netlists"},
               rtl_source_option(),
               {"suite", "NAME", "the cost model's own widths in place of a config: calibration or validation"}}),
          {"farsim synth", "farsim synth --block convolution,fft --set precision.grid_bits=24",
           "farsim synth --suite validation"},
          synth};
}

}  // namespace farsim
