#include "evaluation/session.hpp"

#include <exception>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/host_memory.hpp"
#include "evaluation/layout_search.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/stopwatch.hpp"
#include "evaluation/whole_step.hpp"
#include "machine/machine.hpp"
#include "methods/far_part.hpp"
#include "runtime/layouts.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

std::int64_t buffer_bytes(const Program& program) {
  std::int64_t bytes = 0;
  for (const NodeProgram& node : program.nodes) {
    for (std::size_t id = 0; id < node.boxes.size(); ++id)
      bytes += node.boxes[id].points() * (program.buffers[id].bits > 32 ? 8 : 4);
  }
  return bytes;
}

}  // namespace

Config resolve_for_machine(const Config& config, const System& system) {
  Config resolved = config;
  resolved.method = resolve_method(config.method, system);
  require_machine_cell(system);
  if (resolved.method.solver == Solver::fft && resolved.method.grid) {
    const std::vector<int>& radices = config.machine.units.of<FftConfig>().radices;
    if (config.method.spacing && !config.method.grid) {
      MethodConfig rounded = config.method;
      for (int& side : rounded.grid.emplace(*resolved.method.grid).values) side = next_fft_size(side, radices);
      if (rounded.grid != resolved.method.grid) resolved.method = resolve_method(rounded, system);
    }
    require_radices(*resolved.method.grid, radices);
  }
  if (config.step.whole) resolve_whole_step(resolved, system);
  return resolved;
}

Plan plan_for(const Config& config, const System& system) {
  if (config.method.grid) require_memory(host_bytes(config, std::ssize(system.charges)), "the run");
  Plan plan = make_plan(machine_method(config.method, system), *system.cell, system.charges, config.precision);
  if (config.step.whole) plan.home_margin = config.step.margin;
  return plan;
}

MachineSession::MachineSession(const MachineConfig& machine, const Plan& plan, const LayoutConfig& layout,
                               std::span<const Atom> atoms, const WorkOptions& work)
    : plan_(plan), torus_(machine.torus), machine_(std::make_unique<Machine>(machine, work.thread_count())) {
  const Stopwatch stopwatch;
  choose_among(promising_layouts(machine, plan, layout, atoms), atoms, work.progress);
  if (layout.kind == Layout::automatic) search_seconds_ = stopwatch.seconds();
}

MachineSession::~MachineSession() = default;

const Device& MachineSession::device() const { return *machine_; }

void MachineSession::load(const LayoutConfig& layout, Schedule schedule) {
  layout_ = layout;
  schedule_ = std::move(schedule);
  machine_->load(schedule_.program);
}

void MachineSession::load_steps(std::shared_ptr<const Program> program) { machine_->load(std::move(program)); }

void MachineSession::choose_among(const std::vector<LayoutConfig>& layouts, std::span<const Atom> atoms,
                                  const Progress& progress) {
  const auto compile_and_load = [&](const LayoutConfig& layout) {
    if (layout != layout_) load(layout, compile(plan_, torus_, layout));
  };
  deciding_run_.reset();
  if (layouts.size() == 1) return compile_and_load(layouts.front());
  std::optional<std::pair<LayoutConfig, Schedule>> fastest;
  Time least = Time::max();
  std::exception_ptr first_refusal;
  for (std::size_t i = 0; i < layouts.size(); ++i) {
    MachineOptions options;
    options.timing_only = true;
    options.progress = Progress([&](std::string_view, double share) {
      progress("choosing the layout", (static_cast<double>(i) + share) / static_cast<double>(layouts.size()));
    });
    compile_and_load(layouts[i]);
    try {
      std::optional<MachineRun> timed = plan_.has_atoms() ? std::optional(run(atoms, options)) : std::nullopt;
      const Time total = timed ? timed->record.total : transform(nullptr, options).total;
      if (total >= least) continue;
      least = total;
      fastest = {layout_, schedule_};
      deciding_run_ = std::move(timed);
    } catch (const InfeasibleError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  if (!fastest) std::rethrow_exception(first_refusal);
  if (fastest->first != layout_) load(fastest->first, std::move(fastest->second));
}

RunRequest MachineSession::request_for(const MachineOptions& options) const {
  if (!options.timing_only)
    require_memory(buffer_bytes(*schedule_.program), "the nodes' data (which --timing-only leaves out)");
  RunRequest request;
  request.timing_only = options.timing_only;
  request.observer = options.observer;
  request.fault = options.fault;
  request.progress = options.progress;
  return request;
}

MachineRun MachineSession::run(std::span<const Atom> atoms, const MachineOptions& options) {
  const Stopwatch stopwatch;
  RunRequest request = request_for(options);
  MachineRun run{Placement(plan_, torus_, atoms), {}, {}};
  request.atoms = run.placement.atoms_by_node();
  run.record = machine_->run(request);
  if (!options.timing_only) run.results = run.placement.collect(*machine_);
  run.seconds = stopwatch.seconds();
  return run;
}

RunRecord MachineSession::transform(const Subgrid* input, const MachineOptions& options) {
  RunRequest request = request_for(options);
  request.preload = input;
  request.preload_buffer = schedule_.checked.front().buffer;
  return machine_->run(request);
}

}  // namespace farsim
