#include "tune/latency_bound.hpp"

#include "methods/methods.hpp"
#include "tune/candidate_grids.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

/// More work can still take a little less time, by a better radix or a more even share.
constexpr double kGridPhaseSlack = 0.93;

}  // namespace

LatencyBound::LatencyBound(const Config& config, const System& system) : config_(config), atoms_(system.atoms()) {}

Int3 LatencyBound::largest_block(const MethodConfig& method) const {
  Int3 block;
  for (int axis : kAxes) block[axis] = ceil_div((*method.grid)[axis], config_.machine.torus[axis]);
  return block;
}

double LatencyBound::largest_share(const MethodConfig& method) const {
  return static_cast<double>(product(largest_block(method))) / static_cast<double>(product(*method.grid));
}

Trial LatencyBound::trial_of(const MethodConfig& method, std::int64_t grid_work) const {
  return {method, largest_share(method) * static_cast<double>(grid_work)};
}

void LatencyBound::learn(const Trial& trial, Time grid_phase) { grid_phases_.emplace_back(trial, grid_phase); }

Time LatencyBound::around_grid_phase(const MethodConfig& method) const {
  const MachineConfig& machine = config_.machine;
  WeightTable table;
  table.support = *method.spread.support;
  table.degree = config_.precision.table_degree;
  // This assumes a uniform density. The fullest node almost surely has more atoms, so it is a lower bound.
  const auto atoms = static_cast<std::int64_t>(largest_share(method) * static_cast<double>(atoms_));
  const Cycles cycles =
      pipeline_cycles(machine.units.of<SpreadUnitConfig>(), machine.table, atoms, table).latency +
      pipeline_cycles(machine.units.of<InterpolationUnitConfig>(), machine.table, atoms, table).latency;
  const int hops = halo_hops(*method.grid, table.support, machine.torus);
  const Vec3& slowdown = machine.link.axis_slowdown;
  const double halo_ns = hops == 0 ? 0
                                   : 2 * machine.endpoint_ns +
                                         hops * machine.link.hop_ns * std::min({slowdown[0], slowdown[1], slowdown[2]});
  return from_ns(static_cast<double>(cycles) / machine.clock_ghz + 2 * halo_ns);
}

Time LatencyBound::of(const Trial& trial) const {
  const MethodConfig& method = trial.method;
  Time grid_phase{};
  for (const auto& [timed, time] : grid_phases_) {
    const MethodConfig& other = timed.method;
    const bool is_alike = other.solver == method.solver && other.layout == method.layout &&
                          method_of(other).grid_multiple(other) == method_of(method).grid_multiple(method);
    if (is_alike && timed.node_work <= trial.node_work && product(*other.grid) <= product(*method.grid))
      grid_phase = std::max(grid_phase, time);
  }
  return around_grid_phase(method) + from_ns(kGridPhaseSlack * to_ns(grid_phase));
}

}  // namespace farsim
