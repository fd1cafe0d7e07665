#include <fmt/core.h>

#include <functional>

#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "evaluation/silicon_fields.hpp"
#include "evaluation/step_figures.hpp"
#include "settings/keys.hpp"
#include "settings/write.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

class Columns {
 public:
  explicit Columns(const std::vector<LabelledResult>& runs) : runs_(runs) {
    for (const LabelledResult& run : runs) width_ = std::max(width_, run.label.size() + 2);
    text_ = std::string(kNameWidth, ' ');
    for (const LabelledResult& run : runs) text_ += fmt::format("{:>{}}", run.label, width_);
    text_ += '\n';
  }

  void row(const std::string& name, const std::function<std::string(const Result&)>& cell) {
    text_ += fmt::format("{:<{}}", name, kNameWidth);
    for (const LabelledResult& run : runs_) text_ += fmt::format("{:>{}}", cell(run.result), width_);
    text_ += '\n';
  }
  void time_row(const std::string& name, const std::function<Time(const MachineResults&)>& time) {
    row(name, [&](const Result& result) { return fmt::format("{:.1f}", to_ns(time(*result.machine))); });
  }
  void count_row(const std::string& name, const std::function<std::int64_t(const MachineResults&)>& count) {
    row(name, [&](const Result& result) { return with_commas(count(*result.machine)); });
  }
  const std::string& text() const { return text_; }

 private:
  static constexpr int kNameWidth = 26;
  const std::vector<LabelledResult>& runs_;
  std::size_t width_ = 15;
  std::string text_;
};

/// A row for each key that bears on the schedule, and that some run has away from its default.
void add_options(Columns& table, const std::vector<LabelledResult>& runs) {
  for (const Parameter& parameter : parameters()) {
    const std::string& key = parameter.key;
    const auto is_plain = [&](const Result& result) { return is_at_default(parameter, result.config); };
    if (!(key.starts_with("method.schedule.") || key == "method.mode_tolerance") ||
        std::ranges::all_of(runs, is_plain, &LabelledResult::result))
      continue;
    table.row("  " + spaced(key.substr(key.rfind('.') + 1)), [&](const Result& result) {
      std::string value = is_plain(result) ? "-" : to_toml(parameter.get(result.config));
      std::erase(value, '"');
      return value;
    });
  }
}

}  // namespace

std::string summary_of(const Comparison& comparison) {
  using M = const MachineResults&;
  using R = const Result&;
  Columns table(comparison.runs);
  const Result& first = comparison.runs.front().result;
  const bool is_one_method =
      std::all_of(comparison.runs.begin(), comparison.runs.end(), [&](const LabelledResult& run) {
        return method_line(run.result.config.method) == method_line(first.config.method);
      });
  if (!is_one_method) table.row("splitting", [](R r) { return method_of(r.config.method).brief(r.config.method); });
  table.row("grid", [](R r) { return to_string(*r.config.method.grid); });
  table.row("support", [](R r) { return std::to_string(*r.config.method.spread.support); });
  table.row("layout", [](R r) { return name_of(r.config.method.layout); });
  add_options(table, comparison.runs);
  table.row("multipliers", [](R r) {
    const MachineConfig& machine = r.config.machine;
    return with_commas(r.config.method.solver == Solver::fft ? machine.units.of<FftConfig>().multipliers
                                                             : machine.units.of<ConvolutionConfig>().multipliers);
  });
  if (first.config.step.whole) {
    table.row("cutoff", [](R r) { return fmt::format("{:g}", r.config.method.cutoff); });
    table.row("microseconds a day",
              [](R r) { return fmt::format("{:.4g}", us_per_day(r.config.step.fs, r.machine->time())); });
    table.time_row("mean step, ns", [](M m) { return m.time(); });
    table.row("limited by", [](R r) { return spaced(limiting_phase(r.machine->phases).first); });
  }
  table.time_row(first.config.step.whole ? "period, ns" : "total time, ns", [](M m) { return m.record.total; });
  for (std::size_t i = 0; i < kDelayCauseNames.size(); ++i) {
    table.time_row("  " + spaced(kDelayCauseNames[i]), [i](M m) { return m.record.time_by_cause()[i]; });
  }
  table.time_row("lower bound, ns", [](M m) { return std::max(m.bound.distance, m.bound.bisection); });
  table.time_row("  for any program", [](M m) { return m.bound_for_any_program; });
  table.time_row("grid time, ns", [](M m) { return m.grid_time(); });
  table.count_row("rounds", [](M m) { return m.record.depth.rounds; });
  table.count_row("hops", [](M m) { return m.record.depth.hops; });
  table.count_row("bytes on links", [](M m) { return m.record.bytes; });
  table.count_row("grid multiply-adds", [](M m) { return m.record.multiplies_in(Phase::grid); });
  table.row("gates of a node, " + calibration().library, [](R r) { return with_commas(r.cost().logic_gates()); });
  table.row("memory of a node, bytes",
            [](R r) { return with_commas(ceil_div<std::int64_t>(r.cost().memory_bits(), 8)); });
  table.row("area of a node, mm2", [](R r) { return fmt::format("{:.2f}", silicon_of(r).mm2); });
  table.row("power of a node, W", [](R r) { return fmt::format("{:.2f}", silicon_of(r).node_watts); });
  table.row("energy, microjoules", [](R r) { return fmt::format("{:.1f}", silicon_of(r).microjoules); });
  if (comparison.runs.front().result.accuracy) {
    table.row("near pairs for each node", [](R r) { return with_commas(std::llround(*r.near_pairs_per_node())); });
    table.row("total error", [](R r) { return error_text(r.accuracy->errors.total); });
    table.row("arithmetic error", [](R r) { return error_text(r.accuracy->errors.arithmetic); });
    table.row("mismatches", [](R r) { return with_commas(r.bits->mismatches); });
  }
  const std::string method = is_one_method ? method_line(first.config.method)
                             : first.config.step.whole
                                 ? ""
                                 : headed("Methods", fmt::format("cutoff {:g} Å", first.config.method.cutoff));
  return system_lines(first.system) + method + machine_line(first.config.machine) + '\n' + table.text() + '\n' +
         verdict_lines(comparison);
}

}  // namespace farsim
