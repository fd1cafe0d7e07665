#include "tune/grid_work.hpp"

namespace farsim {
namespace {

std::int64_t taps_of(const LineFilter& filter) { return ceil_div<std::int64_t>(std::ssize(filter.taps), filter.up); }

std::int64_t taps_of(const StencilFilter& filter) {
  std::int64_t taps = 0;
  for (const StencilRow& row : filter.rows) taps += std::ssize(row.taps);
  return taps;
}

}  // namespace

std::int64_t grid_work(const MeshMethod& method) {
  const auto* flow = std::get_if<GridFlow>(&method.solver);
  if (flow == nullptr) return product(method.grid);
  std::int64_t work = 0;
  for (const auto& filter : flow->filters)
    work +=
        std::visit([&](const auto& kind) { return taps_of(kind) * product(flow->arrays[kind.output].size); }, filter);
  return work;
}

}  // namespace farsim
