#pragma once

// Which nodes do the solver's work. A layout changes the time, and never the bits.

#include <vector>

#include "config/machine_config.hpp"
#include "config/method_config.hpp"
#include "golden/plan.hpp"
#include "runtime/partition.hpp"

namespace farsim {

// Each layout belongs to one solver. In a plan that has both solvers, the other one takes its default layout.
bool is_convolution_layout(Layout layout);
Layout convolution_layout(Layout layout);
Layout fft_layout(Layout layout);

/// The layouts among which "auto" takes the fastest: for the FFT, those of six rounds.
std::vector<Layout> automatic_layouts(const Plan& plan, const MachineConfig& machine);

/// The FFT's layouts with fewer rounds.
std::vector<Layout> merged_layouts();

/// Throws InfeasibleError, and lists the valid layouts, if the plan's solver has no such layout.
void require_layout_of(const Plan& plan, Layout layout);

/// Throws InfeasibleError, with the nearest grid that works, if the FFT unit lacks a radix that the grid needs.
void require_radices(const Int3& grid, const std::vector<int>& radices);

/// Each node's share of the lines along `axis` of a complex grid, as a box of complex words.
Distribution fft_lines(Layout layout, int axis, const Int3& grid, const Torus& torus);

}  // namespace farsim
