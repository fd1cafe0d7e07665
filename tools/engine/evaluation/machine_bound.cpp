#include "evaluation/machine_bound.hpp"

#include <algorithm>

#include "program/link_times.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

constexpr Time kNoAtoms = -kLongestRun;

/// By node: the time of a unit for the node's atoms, on the mesh on which that is least.
std::vector<Time> unit_times(const PipelineConfig& unit, const MachineConfig& machine, const KernelSet& kernels,
                             std::span<const std::vector<Atom>> atoms) {
  std::vector<Time> times;
  for (const std::vector<Atom>& own : atoms) {
    Time least = own.empty() ? kNoAtoms : Time::max();
    const std::int64_t count = std::ssize(own) / std::ssize(kernels.spreads);
    for (const SpreadKernel& mesh : kernels.spreads)
      least = std::min(least, least_stencil_time(unit, machine, mesh.grid_bits, count, mesh.weights));
    times.push_back(least);
  }
  return times;
}

}  // namespace

Time least_stencil_time(const PipelineConfig& unit, const MachineConfig& machine, int grid_bits, std::int64_t atoms,
                        const WeightTable& table) {
  const Cycles in_engines = pipeline_cycles(unit, machine.table, atoms / unit.units, table).latency;
  const Cycles in_copies = atoms * unit.rows(table) / unit.copies(MemoryShape(machine, grid_bits));
  return Clock(machine.clock_ghz).time_of(std::max(in_engines, in_copies));
}

Time bound_for_any_program(const MachineConfig& machine, const KernelSet& kernels,
                           std::span<const std::vector<Atom>> atoms) {
  const Torus torus(machine.torus);
  const std::vector<Time> spread = unit_times(machine.units.of<SpreadUnitConfig>(), machine, kernels, atoms);
  // When each node can have heard from all others. An axis at a time, this takes no loop over all pairs.
  std::vector<Time> heard(spread.size(), kNoAtoms);
  for (int axis : kAxes) {
    const Time hop = hop_time(machine.link, axis);
    const std::vector<Time> before = heard;
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      for (int steps = 1; steps < torus.size()[axis]; ++steps) {
        const NodeId other = torus.neighbour(node, axis, steps);
        const Time there = std::max(before[other], spread[other]);
        if (there != kNoAtoms) heard[node] = std::max(heard[node], there + torus.ring_distance(axis, 0, steps) * hop);
      }
    }
  }

  const std::vector<Time> interpolate =
      unit_times(machine.units.of<InterpolationUnitConfig>(), machine, kernels, atoms);
  Time bound{};
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    if (atoms[node].empty()) continue;
    bound = std::max(bound, std::max(spread[node], heard[node] + 2 * from_ns(machine.endpoint_ns)) + interpolate[node]);
  }
  return bound;
}

}  // namespace farsim
