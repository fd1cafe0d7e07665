#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/silicon_summary.hpp"
#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "evaluation/silicon_fields.hpp"
#include "evaluation/step_figures.hpp"
#include "runtime/layouts.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

std::string solver_line(const Result& result) {
  const MethodConfig& method = result.config.method;
  std::string text = fmt::format("solver {}", name_of(method.solver.value_or(Solver::convolution)));
  if (!result.machine) return method.solver ? headed("", text) : "";
  text += ", layout " + describe(method.layout);
  std::vector<int> reaches;
  for (const FilterReach& reach : result.machine->reaches) {
    if (reach.axis == 0) reaches.push_back(reach.points);
  }
  // A stencil has a filter for each of its many planes.
  if (std::ranges::any_of(result.machine->reaches, &FilterReach::of_stencil)) reaches = {std::ranges::max(reaches)};
  if (!reaches.empty()) text += fmt::format("; taps reach {} points along x", fmt::join(reaches, ", "));
  return headed("", text);
}

/// Only where queueing is a fifth of the time or more.
std::string queueing_line(const RunRecord& record) {
  const Time queueing = record.time_by_cause()[static_cast<std::size_t>(DelayCause::queueing)];
  if (record.share_of_total(queueing) < 0.2) return "";
  const auto waits = record.queueing_by_cause();
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < waits.size(); ++i)
    parts.push_back(fmt::format("{:.1f} for {}", to_ns(waits[i]), kQueueCauseNames[i]));
  return headed("Queueing", fmt::format("{}", fmt::join(parts, ", ")));
}

std::string far_time_lines(const MachineResults& machine, const MachineConfig& config) {
  const Time total = machine.record.total;
  return headed("Time", fmt::format("{:.1f} ns ({} cycles); at least {:.0f} ns by distance and {:.0f} ns by bisection",
                                    to_ns(total), with_commas(Clock(config.clock_ghz).cycles_in(total)),
                                    to_ns(machine.bound.distance), to_ns(machine.bound.bisection))) +
         headed("", fmt::format("no program with all pairs of charges takes this machine under {:.0f} ns",
                                to_ns(machine.bound_for_any_program)));
}

std::string step_lines(const MachineResults& machine, const StepConfig& step) {
  const StepResults& work = *machine.step;
  const auto [phase, time] = limiting_phase(machine.phases);
  return headed("Step", fmt::format("{:.4g} µs a day: {:.1f} ns for the mean step of {:g} fs",
                                    us_per_day(step.fs, machine.time()), to_ns(machine.time()), step.fs)) +
         headed("", fmt::format("limited by {}, with {:.0f}% of the critical path", spaced(phase.c_str()),
                                100 * machine.record.share_of_total(time))) +
         headed("Pairs", fmt::format("{} of {} candidates; a node imports {:.0f} atoms by {}", with_commas(work.pairs),
                                     with_commas(work.candidates), work.imported_atoms,
                                     spaced(kImportNames[static_cast<std::size_t>(step.import)]))) +
         headed("Period", fmt::format("{:.1f} ns, for 1 step with the far part and {} without",
                                      to_ns(machine.record.total), step.far_every - 1));
}

std::string time_lines(const MachineResults& machine, const Config& config) {
  const RunRecord& record = machine.record;
  std::string text = machine.step ? step_lines(machine, config.step) : far_time_lines(machine, config.machine);
  text += headed("", fmt::format("{:<25}{}", "by phase", "by cause, on the critical path"));
  const auto causes = record.time_by_cause();
  static_assert(kFarPhases == kDelayCauseNames.size());
  for (std::size_t i = 0; i < causes.size(); ++i) {
    text += headed("", fmt::format("  {:<12}{:8.1f}     {:<14}{:8.1f}", spaced(kPhaseNames[i]),
                                   to_ns(machine.phases[i]), spaced(kDelayCauseNames[i]), to_ns(causes[i])));
  }
  for (std::size_t i = kFarPhases; machine.step && i < kPhaseNames.size(); ++i)
    text += headed("", fmt::format("  {:<12}{:8.1f}", kPhaseNames[i], to_ns(machine.phases[i])));
  text += queueing_line(record);
  text += headed("Grid", fmt::format("{} rounds, {} hops, {} multiply-adds", record.depth.rounds, record.depth.hops,
                                     with_commas(machine.record.multiplies_in(Phase::grid))));
  text += traffic_line(record);

  std::string use;
  for (std::size_t unit = 0; unit < record.units.size(); ++unit) {
    if (record.units[unit].tasks > 0)
      use += fmt::format("{} {:.0f}%, ", unit_kinds()[unit]->name,
                         100 * record.share_of_total(record.units[unit].busiest));
  }
  return text +
         headed("Busiest", fmt::format("{}link {:.0f}%", use, 100 * record.share_of_total(record.busiest_link_time)));
}

std::string cost_line(const NodeCost& cost) {
  const auto kib = [](std::int64_t bits) { return static_cast<double>(bits) / 8192; };
  return headed("Node", fmt::format("{} gates ({}); {:.1f} KiB of memory, of which {:.1f} hold the run's data",
                                    with_commas(cost.logic_gates()), calibration().library, kib(cost.memory_bits()),
                                    kib(cost.data_bits)));
}

std::string dynamics_line(const Accuracy& accuracy) {
  std::string text;
  if (accuracy.energy_jump) text += fmt::format("energy jump {:.2g} kcal/mol, ", *accuracy.energy_jump);
  if (accuracy.energy_noise) text += fmt::format("energy noise {:.2g} kcal/mol, ", *accuracy.energy_noise);
  return headed("", text + fmt::format("net force {:.2g} kcal/mol/Å", accuracy.net_force.value_or(0)));
}

std::string accuracy_lines(const Result& result) {
  const Accuracy& accuracy = *result.accuracy;
  std::string text =
      headed("Energy", fmt::format("{:.4f} kcal/mol; exact {:.4f}", accuracy.total.energy, accuracy.exact_energy));
  if (!result.machine) {
    const HostTerms& host = accuracy.host;
    text += headed("", fmt::format("near {:.4f}, far {:.4f}, self {:.4f}, background {:.4f}, excluded {:.4f}",
                                   host.near, accuracy.far_energy, host.self, host.background, host.excluded));
    if (result.config.system.surroundings) text += headed("", fmt::format("dipole {:.4f}", host.dipole));
    if (const auto pressure = pressure_bar(accuracy.total, result.system.cell)) {
      text += headed("Pressure",
                     fmt::format("{:.3f} bar from this virial; exact {:.3f}", *pressure, *accuracy.exact_pressure_bar));
    }
  }
  const Errors& errors = accuracy.errors;
  if (!errors.total)
    return text + headed("Error", fmt::format("the exact forces vanish; of the energy {}", error_text(errors.energy)));
  return text +
         headed("Error",
                fmt::format("total {}; decomposition {}, mesh {}, arithmetic {}", error_text(errors.total),
                            error_text(errors.decomposition), error_text(errors.mesh), error_text(errors.arithmetic))) +
         dynamics_line(accuracy);
}

std::string estimate_line(const std::optional<double>& estimate) {
  if (!estimate) return headed("Error", "not measured");
  return headed("Error",
                fmt::format("not measured; about {:.1e} on a sample of the atoms, without fixed point", *estimate));
}

std::string check_line(const std::optional<BitResults>& bits) {
  if (!bits) return headed("Check", "timing only: no bits or errors were checked");
  return headed("Check",
                fmt::format("{}: {} mismatches in {} words, {} overflows, {} spare bits",
                            bits->mismatches == 0 ? "bit-exact" : "NOT bit-exact", with_commas(bits->mismatches),
                            with_commas(bits->words_compared), with_commas(bits->overflows), bits->spare_bits)) +
         headed("", "digest " + bits->digest);
}

}  // namespace

std::string summary_of(const Result& result) {
  std::string text = system_lines(result.system) + method_line(result.config.method) + solver_line(result);
  if (result.machine)
    text += machine_line(result.config.machine) + '\n' + time_lines(*result.machine, result.config) +
            cost_line(result.cost()) + silicon_lines(silicon_of(result), *result.config.machine.process);
  text += '\n';
  text += result.accuracy ? accuracy_lines(result) : estimate_line(result.estimated_error);
  if (result.machine) text += check_line(result.bits);
  return text;
}

}  // namespace farsim
