#include "runtime/local_filters.hpp"

#include <algorithm>

namespace farsim {
namespace {

/// The least box that holds both.
Box enclosing(const Box& a, const Box& b, const Int3& period) {
  const auto extent = [](const Box& box, int axis) { return box.empty() ? Interval{} : interval_of(box, axis); };
  Box both;
  for (int axis : kAxes)
    both = with_interval(both, axis, within_period(hull(extent(a, axis), extent(b, axis)), period[axis]));
  return both;
}

bool is_adjacent(const Box& box, const Int3& grid, const Torus& torus, NodeId node) {
  for (int axis : kAxes) {
    for (int point = box.origin[axis]; point < box.end(axis); ++point) {
      if (torus.ring_distance(axis, torus.place_of(node)[axis], owner_of(point, grid[axis], torus.size()[axis])) > 1)
        return false;
    }
  }
  return true;
}

}  // namespace

std::map<ArrayId, Distribution> local_boxes(const Plan& plan, const Torus& torus, ArrayId charge, ArrayId potential,
                                            const Distribution& boxes) {
  std::map<ArrayId, Distribution> needs{{potential, boxes}};
  std::vector<ConvolutionStage> stages = plan.stages_of_kind<ConvolutionStage>();
  std::ranges::reverse(stages);
  for (const ConvolutionStage& stage : stages) {
    if (!needs.contains(stage.output)) continue;
    const ConvolutionKernel& kernel = plan.kernels->convolutions[stage.kernel];
    Distribution& inputs = needs.try_emplace(stage.input, torus.nodes()).first->second;
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      inputs[node] = enclosing(inputs[node], convolution_inputs(kernel, needs.at(stage.output)[node], kernel.reach()),
                               plan.arrays[stage.input].size);
    }
  }
  if (!needs.contains(charge)) return {};
  // A sum must meet each point once.
  for (const MeanStage& mean : plan.stages_of_kind<MeanStage>()) {
    if (mean.input != charge && needs.contains(mean.input)) return {};
  }
  for (NodeId node = 0; node < torus.nodes(); ++node) {
    if (!is_adjacent(needs.at(charge)[node], plan.arrays[charge].size, torus, node)) return {};
  }
  return needs;
}

bool has_short_filters(const Plan& plan, const Torus& torus) {
  const auto needs = local_boxes(plan, torus, kChargeArray, kPotentialArray, blocks_of(plan.grid(), torus));
  return !needs.empty() && (plan.meshes.size() > 1 || needs.at(kChargeArray)[0].size != plan.grid());
}

}  // namespace farsim
