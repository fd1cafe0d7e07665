#include "runtime/layouts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "runtime/fft_layouts.hpp"
#include "runtime/local_filters.hpp"

namespace farsim {
namespace {

using enum Layout;

/// Pencils on all of each ring along the axis, and on ever fewer of its nodes.
std::vector<Layout> pencil_layouts(int ring) {
  std::vector<Layout> layouts{pencils};
  for (const Layout narrower : {half, quarter, plane}) {
    if (pencil_width(narrower, ring) < pencil_width(layouts.back(), ring)) layouts.push_back(narrower);
  }
  return layouts;
}

/// Narrowing along another axis than x adds a way along x, so it can pay only where that axis differs from x.
std::vector<TorusAxis> axes_to_narrow(const MachineConfig& machine) {
  std::vector<TorusAxis> axes{TorusAxis::x};
  for (const int axis : {1, 2}) {
    if (machine.torus[axis] != machine.torus[0] || machine.link.axis_slowdown[axis] != machine.link.axis_slowdown[0])
      axes.push_back(static_cast<TorusAxis>(axis));
  }
  return axes;
}

}  // namespace

bool is_convolution_layout(Layout layout) { return layout == streamed || layout == batched || layout == local; }
Layout fft_layout(Layout layout) { return is_convolution_layout(layout) ? pencils : layout; }

std::vector<LayoutConfig> classic_layouts(const Plan& plan, const MachineConfig& machine) {
  if (!plan.uses_fft()) return {streamed, batched};
  const std::vector<Layout> narrowing = pencil_layouts(machine.torus[0]);
  std::vector<LayoutConfig> layouts(narrowing.begin(), narrowing.end());
  layouts.emplace_back(rings);
  return layouts;
}

std::vector<LayoutConfig> automatic_layouts(const Plan& plan, const MachineConfig& machine,
                                            const LayoutConfig& wanted) {
  std::vector<LayoutConfig> layouts;
  const auto add = [&](Layout kind) -> LayoutConfig& {
    layouts.push_back(wanted);
    layouts.back().kind = kind;
    return layouts.back();
  };
  if (!plan.uses_fft()) {
    add(streamed);
    add(batched);
    if (has_short_filters(plan, Torus(machine.torus))) add(local);
    return layouts;
  }
  for (const TorusAxis axis : wanted.axis ? std::vector{*wanted.axis} : axes_to_narrow(machine)) {
    std::vector<Layout> narrowing = pencil_layouts(machine.torus[static_cast<int>(axis)]);
    if (plan.has_atoms()) narrowing.push_back(slabs);
    for (const Layout kind : narrowing) add(kind).axis = axis == TorusAxis::x ? wanted.axis : axis;
  }
  add(rings);
  // A lone transform is timed against machines that transpose three times.
  if (!plan.has_atoms()) return layouts;
  for (const Layout kind : {gather5, gather4, gather3, single}) add(kind);
  return layouts;
}

std::string describe(const LayoutConfig& layout) {
  std::vector<std::string> parts{name_of(layout)};
  if (layout.axis > TorusAxis::x) parts[0] += fmt::format(" along {}", kAxisNames[static_cast<int>(*layout.axis)]);
  const auto add_halo = [&](const char* name, std::optional<Halo> way) {
    if (way > Halo::direct) parts.push_back(fmt::format("{} {}", name, way == Halo::axes ? "by axes" : "folded"));
  };
  add_halo("halo sum", layout.halo_sum);
  add_halo("halo copy", layout.halo_copy);
  if (layout.line_tasks > 1) parts.push_back(fmt::format("lines in {} tasks", *layout.line_tasks));
  if (layout.spread_tasks > 1) parts.push_back(fmt::format("spreading in {} tasks", *layout.spread_tasks));
  return fmt::format("{}", fmt::join(parts, ", "));
}

int least_arrays(std::optional<Solver> solver, int terms) {
  // The charge and the potential. Their halos may share their buffers, and the FFT's spectra may have few modes.
  constexpr int kEnds = 2;
  // A term has two arrays, each gathered too, and three sums.
  return kEnds + (solver == Solver::convolution ? 7 * terms : 0);
}

void require_layout_of(const Plan& plan, Layout layout) {
  std::vector<Layout> valid;
  for (const Layout other :
       {streamed, batched, local, rings, pencils, half, quarter, plane, slabs, single, gather5, gather4, gather3}) {
    if (is_convolution_layout(other) ? plan.uses_convolution() : plan.uses_fft()) valid.push_back(other);
  }
  if (std::count(valid.begin(), valid.end(), layout) > 0) return;
  std::vector<std::string> names;
  for (const Layout other : valid) names.push_back(name_of(other));
  throw InfeasibleError(fmt::format("method.layout {} is not one of {}'s: use auto, {}", name_of(layout),
                                    plan.uses_fft() ? "the FFT" : "the convolution", fmt::join(names, ", ")));
}

void require_radices(const Int3& grid, const std::vector<int>& radices) {
  Int3 nearest;
  for (int axis : kAxes) nearest[axis] = next_fft_size(grid[axis], radices);
  if (nearest == grid) return;
  throw InfeasibleError(fmt::format(
      "method.grid {} needs a radix that is not in machine.fft.radices [{}]; the nearest grid that works is {}",
      to_string(grid), fmt::join(radices, ", "), to_string(nearest)));
}

}  // namespace farsim
