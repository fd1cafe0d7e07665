#include "tune/grid_work.hpp"

namespace farsim {
namespace {

std::int64_t taps_of(const LineFilter& filter) { return ceil_div<std::int64_t>(std::ssize(filter.taps), filter.up); }

std::int64_t taps_of(const StencilFilter& filter) {
  std::int64_t taps = 0;
  for (const StencilRow& row : filter.rows) taps += std::ssize(row.taps);
  return taps;
}

std::int64_t work_of(const GridFlow& flow, const Int3&) {
  std::int64_t work = 0;
  for (const auto& filter : flow.filters)
    work +=
        std::visit([&](const auto& kind) { return taps_of(kind) * product(flow.arrays[kind.output].size); }, filter);
  return work;
}

std::int64_t work_of(const Influence&, const Int3& grid) { return product(grid); }

}  // namespace

std::int64_t grid_work(const MeshMethod& method) {
  std::int64_t work = 0;
  for (const Mesh& mesh : method) {
    for (const GridSolver& solver : mesh.solvers)
      work += std::visit([&](const auto& kind) { return work_of(kind, mesh.grid); }, solver);
  }
  return work;
}

std::vector<int> first_axes(const MeshMethod& method) {
  std::vector<int> all;
  for (const Mesh& mesh : method) {
    for (const GridSolver& solver : mesh.solvers) {
      int& axes = all.emplace_back();
      const auto* flow = std::get_if<GridFlow>(&solver);
      if (flow == nullptr) continue;
      for (const auto& filter : flow->filters) {
        const auto* line = std::get_if<LineFilter>(&filter);
        if (line != nullptr && line->input == kChargeArray) axes |= 1 << line->axis;
      }
    }
  }
  return all;
}

}  // namespace farsim
