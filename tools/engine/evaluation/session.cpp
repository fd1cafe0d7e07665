#include "evaluation/session.hpp"

#include <fmt/core.h>

#include <exception>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "evaluation/stopwatch.hpp"
#include "machine/machine.hpp"
#include "methods/far_part.hpp"
#include "runtime/layouts.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

/// The reference's and the golden model's grids and forces, and the nodes with their programs.
std::int64_t estimated_bytes(const Config& config, std::int64_t atoms) {
  const std::int64_t solver_grids = method_of(config.method).work_grids(config.method);
  const std::int64_t grids = solver_grids + 4;
  const Int3& torus = config.machine.torus;
  const std::int64_t tasks_in_a_node = solver_grids * (torus[0] + torus[1] + torus[2]) / 4;
  return 300 * atoms + 12 * grids * product(*config.method.grid) + product(torus) * (20'000 + 200 * tasks_in_a_node);
}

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
  if (resolved.method.solver == Solver::fft && resolved.method.grid)
    require_radices(*resolved.method.grid, config.machine.units.of<FftConfig>().radices);
  return resolved;
}

void require_room_in_nodes(const Config& config, std::int64_t atoms) {
  const PrecisionConfig& widths = config.precision;
  const std::int64_t least_bits = widths.charge_bits + 3 * widths.position_bits + 4 * widths.force_bits;
  const std::int64_t least_kib = atoms / product(config.machine.torus) * least_bits / 8 / 1024;
  if (least_kib <= config.machine.memory_kib) return;
  throw InfeasibleError(
      fmt::format("{} atoms alone need at least {} KiB in a node, and machine.memory_kib is {}: use more nodes or "
                  "memory, or fewer atoms",
                  atoms, least_kib, config.machine.memory_kib));
}

void require_room_for_run(const Config& config, std::int64_t atoms, const Cell& cell) {
  constexpr std::int64_t kSystemBytesPerAtom = sizeof(Vec3) + sizeof(double);
  require_room_in_nodes(config, atoms);
  System empty;
  empty.cell = cell;
  const Config resolved = resolve_for_machine(config, empty);
  if (!resolved.method.grid) return;
  require_memory(kSystemBytesPerAtom * atoms + estimated_bytes(resolved, atoms),
                 fmt::format("a run of {} atoms", atoms));
}

Plan plan_for(const Config& config, const System& system) {
  if (config.method.grid) require_memory(estimated_bytes(config, std::ssize(system.charges)), "the run");
  return make_plan(machine_method(config.method, system), *system.cell, system.charges, config.precision);
}

MachineSession::MachineSession(const MachineConfig& machine, const Plan& plan, Layout layout,
                               std::span<const Atom> atoms, const Progress& progress)
    : plan_(plan), torus_(machine.torus), machine_(std::make_unique<Machine>(machine)) {
  const std::vector<Layout> candidates =
      layout == Layout::automatic ? automatic_layouts(plan, machine) : std::vector{layout};
  load(candidates.size() == 1 ? candidates[0] : fastest_of(candidates, atoms, progress));
}

MachineSession::~MachineSession() = default;

const Device& MachineSession::device() const { return *machine_; }

void MachineSession::load(Layout layout) {
  layout_ = layout;
  schedule_ = compile(plan_, torus_, layout);
  machine_->load(schedule_.program);
}

Layout MachineSession::fastest_of(const std::vector<Layout>& layouts, std::span<const Atom> atoms,
                                  const Progress& progress) {
  const Stopwatch stopwatch;
  std::optional<Layout> fastest;
  Time least = Time::max();
  std::exception_ptr first_refusal;
  for (std::size_t i = 0; i < layouts.size(); ++i) {
    MachineOptions options;
    options.timing_only = true;
    options.progress = Progress([&](std::string_view, double share) {
      progress("choosing the layout", (static_cast<double>(i) + share) / static_cast<double>(layouts.size()));
    });
    load(layouts[i]);
    try {
      const Time total = (plan_.has_atoms() ? run(atoms, options).record : transform(nullptr, options)).total;
      if (total < least) fastest = layouts[i];
      least = std::min(least, total);
    } catch (const InfeasibleError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  if (!fastest) std::rethrow_exception(first_refusal);
  search_seconds_ = stopwatch.seconds();
  return *fastest;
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
  RunRequest request = request_for(options);
  MachineRun run{Placement(plan_, torus_, atoms), {}, {}};
  request.atoms = run.placement.atoms_by_node();
  run.record = machine_->run(request);
  if (!options.timing_only) run.results = run.placement.collect(*machine_);
  return run;
}

RunRecord MachineSession::transform(const Subgrid* input, const MachineOptions& options) {
  RunRequest request = request_for(options);
  request.preload = input;
  request.preload_buffer = schedule_.checked.front().buffer;
  return machine_->run(request);
}

}  // namespace farsim
