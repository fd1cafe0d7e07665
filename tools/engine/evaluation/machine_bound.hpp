#pragma once

#include <span>

#include "config/machine_config.hpp"
#include "fixed/atom.hpp"
#include "fixed/kernel_set.hpp"
#include "units/stencil/stencil.hpp"

namespace farsim {

/// The least time in which a node spreads or interpolates that many atoms.
Time least_stencil_time(const PipelineConfig& unit, const MachineConfig& machine, int grid_bits, std::int64_t atoms,
                        const WeightTable& table);

/// A time that no program can beat in which every force depends on every charge. For any two nodes, the first must
/// spread its atoms, a packet must cross to the second, and that one must interpolate. `atoms` are by node.
Time bound_for_any_program(const MachineConfig& machine, const KernelSet& kernels,
                           std::span<const std::vector<Atom>> atoms);

}  // namespace farsim
