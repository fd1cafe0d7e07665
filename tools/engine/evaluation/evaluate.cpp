#include "evaluation/evaluate.hpp"

#include <fmt/core.h>

#include "core/host_memory.hpp"
#include "evaluation/error_verdict.hpp"
#include "evaluation/machine_bound.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/silicon_fields.hpp"
#include "evaluation/stopwatch.hpp"
#include "evaluation/trace_file.hpp"
#include "evaluation/whole_step.hpp"
#include "golden/convert.hpp"
#include "reference/exact_sums.hpp"
#include "settings/load.hpp"

namespace farsim {

MachineResults machine_results(const MachineSession& session, const MachineRun& run, const Plan& plan,
                               const MachineConfig& machine) {
  const Schedule& schedule = session.schedule();
  const RunRecord& record = run.record;
  MachineResults results;
  results.record = record;
  results.phases = phase_times(schedule, record);
  results.bound = lower_bound(*schedule.program, machine);
  results.bound_for_any_program = bound_for_any_program(machine, *plan.kernels, run.placement.atoms_by_node());
  for (const ConvolutionStage& stage : plan.stages_of_kind<ConvolutionStage>()) {
    const ConvolutionKernel& kernel = plan.kernels->convolutions[stage.kernel];
    results.reaches.push_back({plan.arrays[stage.input].name, plan.arrays[stage.output].name, kernel.axis,
                               kernel.reach(), kernel.is_stencil()});
  }
  results.most_atoms_in_a_node = static_cast<std::int64_t>(run.placement.most_atoms());
  return results;
}

void check_bits(const MachineSession& session, const MachineRun& run, const Plan& plan, std::span<const Atom> atoms,
                Result& result, const GoldenRerun& rerun) {
  const Stopwatch stopwatch;
  const GoldenResult golden = run_golden(plan, atoms);
  result.wall_seconds.golden = stopwatch.seconds();

  BitCheck check = check_buffers(session.schedule(), session.device(), golden);
  check_results(run.placement, session.schedule().program->torus, run.results, golden.atoms, check);
  result.bits = {check.words, check.mismatches, golden.overflows(), golden.spare_bits(), digest_of(run.results)};
  judge_bits(check, golden, result.config.precision, result.verdict, rerun);
}

namespace {

/// Credits are the one wait that leaves links idle while there is work for them.
void warn_of_credit_wait(const RunRecord& record, const LinkConfig& link, Verdict& verdict) {
  constexpr double kLarge = 0.2;
  const double share = record.share_of_total(record.queueing_by_cause()[static_cast<std::size_t>(QueueCause::credits)]);
  if (share < kLarge) return;
  verdict.warnings.push_back(fmt::format(
      "{:.0f}% of the time is a wait for credits (timing.queueing_ns.credits), because the routers' buffers "
      "are full: raise machine.link.buffer_bytes, which is {}{}",
      100 * share, link.buffer_bytes,
      link.injection_turn > 0 ? "" : ", or let passing packets go first with machine.link.injection_turn=64"));
}

/// Only of sizes that the user has raised, since the defaults and presets must serve large runs too.
void warn_of_idle_lanes(const RunRecord& record, const Config& config, Verdict& verdict) {
  for (std::size_t unit = 0; unit < record.units.size(); ++unit) {
    const UnitKind& kind = *unit_kinds()[unit];
    const std::int64_t used = record.units[unit].most_lanes;
    const std::int64_t built = kind.lanes(config.machine);
    const bool is_chosen =
        config.user_keys.contains(kind.lanes_key) || config.user_keys.contains("machine." + kind.name + ".units");
    if (!is_chosen || used == 0 || 2 * used > built || built <= kind.lanes(default_config().machine)) continue;
    verdict.warnings.push_back(fmt::format("this run can keep only {} of a node's {} {} at work: {}", used, built,
                                           kind.lanes_key, kind.advice_on_lanes()));
  }
}

}  // namespace

std::optional<MachineForces> run_in_session(MachineSession& session, const Plan& plan, std::span<const Atom> atoms,
                                            const System& system, const RunOptions& options, const GoldenRerun& rerun,
                                            Result& result) {
  const Config& config = result.config;
  const Stopwatch stopwatch;
  MachineOptions machine_options = options.machine;
  if (options.trace) machine_options.observer = options.trace;
  std::optional<WholeSteps> steps;
  if (config.step.whole) {
    steps.emplace(config, system);
    result.machine = steps->time(session, plan, config.machine, atoms, machine_options);
    machine_options.observer = nullptr;
  }
  std::optional<MachineRun> run;
  double reused_seconds = 0;
  if (!steps || !options.machine.timing_only) {
    if (steps) steps->load_one_step(session);
    if (options.before_run) options.before_run(session.machine());
    if (options.machine.timing_only && options.is_plain()) run = session.take_deciding_run();
    if (run) reused_seconds = run->seconds;
    if (!run) run = session.run(atoms, machine_options);
    if (!steps) result.machine = machine_results(session, *run, plan, config.machine);
  }
  result.wall_seconds.machine = stopwatch.seconds() + reused_seconds;
  if (result.wall_seconds.layout_search) *result.wall_seconds.layout_search -= reused_seconds;
  if (options.trace) options.trace->finish(result.machine->record);

  warn_of_credit_wait(result.machine->record, config.machine.link, result.verdict);
  warn_of_idle_lanes(result.machine->record, config, result.verdict);
  warn_of_clock(result);
  if (options.machine.timing_only) return std::nullopt;
  check_bits(session, *run, plan, atoms, result, rerun);
  MachineForces forces{to_physical(plan, run->results), {}};
  if (steps) forces.near = steps->check_near_part(session.device(), result);
  return forces;
}

Accuracy measure_whole_step(ReferenceForces& reference, const MethodConfig& method, const MachineForces& machine) {
  const HostTerms& host = reference.host(method);
  EnergyAndForces beyond_host = machine.far;
  beyond_host += *machine.near;
  beyond_host.energy -= host.near + host.excluded;
  for (std::size_t atom = 0; atom < host.sum.forces.size(); ++atom) beyond_host.forces[atom] -= host.sum.forces[atom];
  Accuracy accuracy = reference.measure(method, &beyond_host);
  accuracy.far_energy = machine.far.energy;
  accuracy.host.near = machine.near->energy - accuracy.host.excluded;
  return accuracy;
}

namespace {

/// It destroys the machine on return, which frees memory for the reference.
std::optional<MachineForces> run_machine(const Config& config, const System& system, const RunOptions& options,
                                         Result& result) {
  const Plan plan = plan_for(config, system);
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  warn_of_plan(plan, result.verdict);

  MachineSession session(config.machine, plan, config.method.layout, atoms,
                         {options.is_plain() ? options.threads : 1, options.machine.progress});
  result.config = with_layout(config, session.layout());
  result.wall_seconds.layout_search = session.search_seconds();
  return run_in_session(session, plan, atoms, system, options, golden_rerun(config.method, system), result);
}

std::int64_t measuring_bytes(const MethodConfig& method, const System& system) {
  return exact_sums_bytes(summable_splitting(method, system), system);
}

void measure(ReferenceForces& reference, const MachineForces* machine, Result& result) {
  const Stopwatch stopwatch;
  const MethodConfig& method = result.config.method;
  result.accuracy = machine && machine->near ? measure_whole_step(reference, method, *machine)
                                             : reference.measure(method, machine ? &machine->far : nullptr);
  result.wall_seconds.reference = stopwatch.seconds();
  check_error_limits(result.accuracy->errors, result.config.check, result.verdict);
  warn_of_large_error(result.accuracy->errors, result.config, result.verdict);
}

}  // namespace

Result evaluate_on_machine(const Config& config, ReferenceForces& reference, const RunOptions& options) {
  Result result;
  const Config resolved = resolve_for_machine(config, reference.system());
  require_room_in_nodes(resolved, std::ssize(reference.system().charges));
  if (resolved.step.whole)
    require_room_for_imports(resolved, std::ssize(reference.system().charges), *reference.system().cell);
  result.system = facts_of(reference.system());
  const std::int64_t bytes = options.machine.timing_only ? 0 : measuring_bytes(resolved.method, reference.system());
  require_memory(bytes, "the exact answer (which --timing-only leaves out)");
  if (const std::optional<MachineForces> forces = run_machine(resolved, reference.system(), options, result)) {
    make_room_for(bytes);
    measure(reference, &*forces, result);
    blame_wrapped_noise(golden_rerun(resolved.method, reference.system()), result);
  }
  return result;
}

Result evaluate_reference(const Config& config, ReferenceForces& reference) {
  Result result;
  result.config = config;
  result.config.method = resolve_method(config.method, reference.system());
  result.system = facts_of(reference.system());
  require_memory(measuring_bytes(result.config.method, reference.system()), "the exact answer");
  measure(reference, nullptr, result);
  return result;
}

}  // namespace farsim
