#include "tune/latency_bound.hpp"

#include "evaluation/machine_bound.hpp"
#include "methods/methods.hpp"
#include "tune/candidate_grids.hpp"
#include "tune/grid_work.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

/// More work can still take a little less time, by a better radix or a more even share.
constexpr double kSlack = 0.93;

/// The most points that a node's stencils touch, as home_cells() gives them. The halos' traffic grows with them.
double cover_of(const MethodConfig& method, const Config& config) {
  const int support = *method.spread.support;
  double points = 1;
  for (int axis : kAxes) {
    const int side = (*method.grid)[axis];
    const int ring = config.machine.torus[axis];
    // A home box's face, in 1 / (2 ring) spacings. An odd stencil's anchors lie half a spacing further on.
    const auto face = [&](int place) { return 2 * place * side + support % 2 * ring; };
    int cells = 0;
    for (int place = 0; place < ring; ++place)
      cells = std::max(cells, ceil_div(face(place + 1), 2 * ring) - face(place) / (2 * ring));
    points *= std::min(side, cells + support - 1);
  }
  return points;
}

}  // namespace

LatencyBound::LatencyBound(const Config& config, const System& system) : config_(config), atoms_(system.atoms()) {}

Trial LatencyBound::trial_of(const MethodConfig& method, const MeshMethod& meshes) const {
  double largest_share = 1;
  for (int axis : kAxes)
    largest_share *= 1.0 * ceil_div((*method.grid)[axis], config_.machine.torus[axis]) / (*method.grid)[axis];
  return {method, largest_share * static_cast<double>(grid_work(meshes)), first_axes(meshes)};
}

void LatencyBound::learn(const Trial& trial, const PhaseTimes& phases) {
  Time rest = -halos(trial.method);
  for (const Phase phase : {Phase::halo_sum, Phase::grid, Phase::halo_copy})
    rest += phases[static_cast<std::size_t>(phase)];
  rests_.emplace_back(trial, rest);
}

Time LatencyBound::stencils(const MethodConfig& method) const {
  const MachineConfig& machine = config_.machine;
  WeightTable table;
  table.support = *method.spread.support;
  table.midtown = method.spread.window == Window::midtown;
  table.degree = config_.precision.table_degree;
  // The home boxes are equal, and the fullest has at least the mean.
  const auto atoms = static_cast<std::int64_t>(atoms_) / product(machine.torus);
  const auto time_of = [&](const PipelineConfig& unit) {
    return least_stencil_time(unit, machine, config_.precision.grid_bits, atoms, table);
  };
  return time_of(machine.units.of<SpreadUnitConfig>()) + time_of(machine.units.of<InterpolationUnitConfig>());
}

Time LatencyBound::halos(const MethodConfig& method) const {
  const MachineConfig& machine = config_.machine;
  const int hops = halo_hops(*method.grid, *method.spread.support, machine.torus);
  const Vec3& slowdown = machine.link.axis_slowdown;
  const double halo_ns = hops == 0 ? 0
                                   : 2 * machine.endpoint_ns +
                                         hops * machine.link.hop_ns * std::min({slowdown[0], slowdown[1], slowdown[2]});
  return from_ns(2 * halo_ns);
}

Time LatencyBound::of(const Trial& trial) const {
  const MethodConfig& method = trial.method;
  Time rest{};
  for (const auto& [timed, time] : rests_) {
    const MethodConfig& other = timed.method;
    const bool is_alike = other.solver == method.solver && timed.first_axes == trial.first_axes &&
                          method_of(other).grid_multiple(other) == method_of(method).grid_multiple(method);
    if (is_alike && timed.node_work <= trial.node_work && product(*other.grid) <= product(*method.grid))
      rest = std::max(rest, from_ns(std::min(1.0, cover_of(method, config_) / cover_of(other, config_)) * to_ns(time)));
  }
  return stencils(method) + halos(method) + from_ns(kSlack * to_ns(rest));
}

}  // namespace farsim
