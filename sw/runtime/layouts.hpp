#pragma once

// Which nodes do the solver's work. A layout changes the time, and never the bits.

#include <vector>

#include "config/machine_config.hpp"
#include "config/method_config.hpp"
#include "golden/plan.hpp"

namespace farsim {

// Each layout belongs to one solver. In a plan that has both solvers, the other one takes its default layout.
bool is_convolution_layout(Layout layout);
Layout fft_layout(Layout layout);

/// The convolution's layouts of three rounds, or the FFT's of six, with plain options.
std::vector<LayoutConfig> classic_layouts(const Plan& plan, const MachineConfig& machine);

/// The layouts among which "auto" chooses, each with the options that `wanted` sets.
std::vector<LayoutConfig> automatic_layouts(const Plan& plan, const MachineConfig& machine, const LayoutConfig& wanted);

/// Its name, and the options that are not plain: "gather4, halo copy folded".
std::string describe(const LayoutConfig& layout);

/// In any layout, the nodes together hold at least this many arrays of the grid's size.
int least_arrays(std::optional<Solver> solver, int terms);

/// Throws InfeasibleError, and lists the valid layouts, if the plan's solver has no such layout.
void require_layout_of(const Plan& plan, Layout layout);

/// Throws InfeasibleError, with the nearest grid that works, if the FFT unit lacks a radix that the grid needs.
void require_radices(const Int3& grid, const std::vector<int>& radices);

}  // namespace farsim
