#include "golden/stencil_planes.hpp"

#include <map>

#include "reference/flow_building.hpp"

namespace farsim {
namespace {

void add_planes(const StencilFilter& stencil, GridFlow& flow) {
  const FlowArray output = flow.arrays[stencil.output];
  const int period = output.size[2];
  std::map<int, std::vector<StencilRow>> planes;
  for (const StencilRow& row : stencil.rows) {
    if (row.dz >= 0 || -2 * row.dz == period) planes[std::abs(row.dz)].push_back({row.dy, 0, row.taps});
  }
  // The outer planes have the least to compute and the farthest to go, so they come first.
  for (auto plane = planes.rbegin(); plane != planes.rend(); ++plane) {
    const int dz = plane->first;
    const ArrayId array =
        dz == 0 ? stencil.output : add_array(flow, output.name + " from plane " + std::to_string(dz), output.size);
    flow.filters.emplace_back(StencilFilter{stencil.input, array, std::move(plane->second)});
    if (dz == 0) continue;
    flow.arrays[array].extra_range = flow.arrays[stencil.input].extra_range;
    std::vector<double> taps(dz + 1);
    taps.back() = 2 * dz == period ? 0.5 : 1;
    flow.filters.emplace_back(LineFilter{array, stencil.output, 2, taps});
  }
}

}  // namespace

GridFlow with_stencils_in_planes(const GridFlow& flow) {
  GridFlow cut = flow;
  cut.filters.clear();
  for (const auto& filter : flow.filters) {
    if (const auto* stencil = std::get_if<StencilFilter>(&filter)) {
      add_planes(*stencil, cut);
    } else {
      cut.filters.push_back(filter);
    }
  }
  return cut;
}

}  // namespace farsim
