#include "runtime/convolution_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/exchange.hpp"
#include "runtime/local_filters.hpp"

namespace farsim {
namespace {

/// Whether the kernel's only nonzero tap is its farthest. Streaming then has nothing to start on early.
bool is_shift(const ConvolutionKernel& kernel) {
  const std::vector<Word>& taps = kernel.rows[0].taps;
  return taps.size() > 1 && std::all_of(taps.begin(), taps.end() - 1, [](Word tap) { return tap == 0; });
}

}  // namespace

ConvolutionScheduler::ConvolutionScheduler(ScheduleBuilder& schedule, const LayoutConfig& layout)
    : schedule_(schedule),
      builder_(schedule.builder),
      plan_(schedule.plan),
      torus_(builder_.torus()),
      layout_(layout) {}

/// The axis of all filters that have the array at that end, if they share one and no transform touches the array.
std::optional<int> ConvolutionScheduler::only_axis(ArrayId array, ArrayId ConvolutionStage::*end) const {
  for (const TransformStage& stage : plan_.stages_of_kind<TransformStage>()) {
    if (stage.input == array || stage.output == array) return std::nullopt;
  }
  std::optional<int> axis;
  for (const ConvolutionStage& stage : plan_.stages_of_kind<ConvolutionStage>()) {
    if (stage.*end != array) continue;
    if (kernel(stage).is_stencil() || axis.value_or(kernel(stage).axis) != kernel(stage).axis) return std::nullopt;
    axis = kernel(stage).axis;
  }
  return axis;
}

void ConvolutionScheduler::fold_halo_sum(ArrayId charge, const Distribution& covers, Distribution& blocks) const {
  const std::optional<int> axis = only_axis(charge, &ConvolutionStage::input);
  if (axis && layout_.halo_sum == Halo::folded) blocks = with_intervals(blocks, *axis, covers);
}

void ConvolutionScheduler::fold_halo_copy(ArrayId potential, const Distribution& covers, Distribution& blocks) const {
  const std::optional<int> axis = only_axis(potential, &ConvolutionStage::output);
  if (axis && layout_.halo_copy == Halo::folded) blocks = with_intervals(blocks, *axis, covers);
}

void ConvolutionScheduler::begin_mesh(int mesh, ArrayId charge) {
  if (layout_.kind != Layout::local || plan_.meshes[mesh].within_cell || schedule_.is_unsummed(charge)) return;
  const std::vector<InterpolationStage> ends = plan_.stages_of_kind<InterpolationStage>();
  const ArrayId potential = std::ranges::find(ends, mesh, &InterpolationStage::mesh)->input;
  for (const auto& [array, boxes] : local_boxes(plan_, torus_, charge, potential, held(potential).boxes)) {
    if (array == potential) continue;
    Buffer buffer = schedule_.buffer_for(array);
    if (array == charge) buffer.name += " with neighbours";
    const CountedBuffer& own = local_[array] = builder_.add_counted_buffer(buffer, boxes);
    schedule_.checked.push_back({own.buffer, array});
    if (array != charge) held_.emplace(array, held_in(builder_, own));
  }
  if (!local_.contains(charge)) return;
  const Stage round{fmt::format("send {} to the neighbours", plan_.arrays[charge].name)};
  Exchange{round, route_from_owners, local_.at(charge)}.add(builder_, schedule_.blocks.at(charge));
}

std::vector<ConvolutionStage> ConvolutionScheduler::readers_of(ArrayId array) const {
  std::vector<ConvolutionStage> readers = plan_.stages_of_kind<ConvolutionStage>();
  std::erase_if(readers, [&](const ConvolutionStage& stage) { return stage.input != array; });
  return readers;
}

/// An axis that neither the array's filters nor its gathers run along.
std::optional<int> ConvolutionScheduler::slicing_axis(ArrayId array) const {
  for (const MeanStage& mean : plan_.stages_of_kind<MeanStage>()) {
    if (mean.input == array || mean.output == array) return std::nullopt;
  }
  std::vector<int> axes{0, 1, 2};
  for (const ConvolutionStage& stage : plan_.stages_of_kind<ConvolutionStage>()) {
    if (stage.input != array && stage.output != array) continue;
    if (kernel(stage).is_stencil()) return std::nullopt;
    std::erase(axes, kernel(stage).axis);
  }
  return axes.empty() ? std::nullopt : std::optional(axes.back());
}

/// Gives an array between two filters its buffers, when it is first met.
const HeldArray& ConvolutionScheduler::held(ArrayId array) {
  if (const auto known = held_.find(array); known != held_.end()) return known->second;
  if (const auto shared = schedule_.blocks.find(array); shared != schedule_.blocks.end()) {
    const WriteMode mode = schedule_.is_unsummed(array) ? WriteMode::accumulate : WriteMode::overwrite;
    return held_[array] = held_in(builder_, shared->second, mode);
  }

  HeldArray& own = held_[array] = {schedule_.buffer_for(array), blocks_of(plan_.arrays[array].size, torus_), {}};
  const int axis = layout_.line_tasks > 1 ? slicing_axis(array).value_or(-1) : -1;
  const int slices = axis < 0 ? 1 : std::min(*layout_.line_tasks, ceil_div(own.buffer.size[axis], ring(axis)));
  for (int slice = 0; slice < slices; ++slice) {
    Buffer buffer = own.buffer;
    Distribution boxes = own.boxes;
    if (slices > 1) {
      buffer.name += fmt::format(", slice {}", slice);
      for (Box& box : boxes) box = with_interval(box, axis, share_of(interval_of(box, axis), slice, slices));
    }
    own.slices.push_back(builder_.add_counted_buffer(buffer, boxes));
  }
  return own;
}

/// The inputs along `axis` that the nodes at one place of its rings need. The interval may be longer than the grid.
Interval ConvolutionScheduler::inputs_of(const ConvolutionStage& stage, int axis, int place, int reach) {
  const Interval outputs = interval_at(held(stage.output).boxes, torus_, axis, place);
  return interval_of(convolution_inputs(kernel(stage), with_interval({{}, {1, 1, 1}}, axis, outputs), reach), axis);
}

std::vector<Interval> ConvolutionScheduler::needs_of(const std::vector<ConvolutionStage>& readers, int axis) {
  const ArrayId array = readers[0].input;
  const int period = plan_.arrays[array].size[axis];
  // Only whole lines of summands give the grid's sum.
  const bool whole_lines = held(array).mode == WriteMode::accumulate &&
                           std::ranges::count(plan_.stages_of_kind<MeanStage>(), array, &MeanStage::input) > 0;
  std::vector<Interval> needs(ring(axis), {0, whole_lines ? period : 0});
  for (int place = 0; place < ring(axis); ++place) {
    Interval& all = needs[place];
    for (const ConvolutionStage& stage : readers) all = hull(all, inputs_of(stage, axis, place, kernel(stage).reach()));
    all = within_period(all, period);
  }
  return needs;
}

CountedBuffer ConvolutionScheduler::gather(const HeldArray& source, int axis,
                                           const std::vector<ConvolutionStage>& readers, bool by_hops) {
  const CountedBuffer gathered = gather_along(builder_, source, axis, needs_of(readers, axis), by_hops);
  schedule_.checked.push_back({gathered.buffer, readers[0].input});
  return gathered;
}

CountedBuffer ConvolutionScheduler::gather_for(const ConvolutionStage& stage) {
  if (const auto own = local_.find(stage.input); own != local_.end()) return own->second;
  const auto key_of = [&](const ConvolutionStage& any) {
    return std::tuple(any.input, kernel(any).axis, kernel(any).is_stencil());
  };
  if (const auto known = gathers_.find(key_of(stage)); known != gathers_.end()) return known->second;

  const HeldArray& source = held(stage.input);
  std::vector<ConvolutionStage> readers = readers_of(stage.input);
  // The charge is checked where it is summed.
  if (stage.kernel == readers[0].kernel && !schedule_.blocks.contains(stage.input)) {
    for (const CountedBuffer& slice : source.slices) schedule_.checked.push_back({slice.buffer, stage.input});
  }
  std::erase_if(readers, [&](const ConvolutionStage& other) { return key_of(other) != key_of(stage); });
  if (kernel(stage).is_stencil()) {
    // A stencil is one plane. Gathering it an axis at a time lets multicasts do the work of many unicasts.
    return gathers_[key_of(stage)] = gather(held_in(builder_, gather(source, 0, readers, false)), 1, readers, false);
  }
  const bool streams = layout_.kind != Layout::batched && layout_.kind != Layout::local && !is_shift(kernel(stage));
  return gathers_[key_of(stage)] = gather(source, kernel(stage).axis, readers, streams);
}

/// Splits the taps into batches by the hops that their inputs travel, so that near taps can start first.
std::vector<ConvolutionScheduler::TapBatch> ConvolutionScheduler::batches_of(const ConvolutionStage& stage, int place,
                                                                             const CounterRange& ready) {
  const int reach = kernel(stage).reach();
  if (ready.count == 1) return {{{0, reach + 1}, ready}};
  const int axis = kernel(stage).axis;
  const HeldArray& source = held(stage.input);
  const auto hops_for = [&](int tap) {
    return hops_to(inputs_of(stage, axis, place, tap), place, source.boxes, torus_, axis, source.buffer.size[axis]);
  };
  const int all_hops = hops_for(reach);
  // The unit keeps a filter's partial sums for one box, so a slice takes all its taps at once. Otherwise only the tap
  // in the middle needs no hop, and that is not worth a task.
  const int least_hops = held(stage.output).slices.size() > 1 ? all_hops : std::min(all_hops, 1);
  std::vector<TapBatch> batches;
  int awaited = 0;
  for (int tap = 0; tap <= reach; ++tap) {
    const int farthest = std::max(least_hops, hops_for(tap));
    if (farthest >= awaited) batches.push_back({{tap, tap}, {ready.first + awaited, farthest + 1 - awaited}});
    awaited = std::max(awaited, farthest + 1);
    ++batches.back().taps.end;
  }
  return batches;
}

void ConvolutionScheduler::add(const ConvolutionStage& stage) {
  const CountedBuffer input = gather_for(stage);
  const HeldArray& output = held(stage.output);
  const int axis = kernel(stage).axis;
  std::vector<std::vector<TapBatch>> batches;
  for (int place = 0; place < ring(axis); ++place) batches.push_back(batches_of(stage, place, input.ready));

  builder_.begin_stage({"convolve " + builder_.buffer(input.buffer).name + " to " + output.buffer.name});
  for (NodeId node = 0; node < torus_.nodes(); ++node) {
    const std::vector<TapBatch>& own = batches[torus_.place_of(node)[axis]];
    for (const CountedBuffer& slice : output.slices) {
      if (builder_.box(node, slice.buffer).empty()) continue;
      for (const TapBatch& batch : own) {
        const bool last = &batch == &own.back();
        Task& task = builder_.add_task(node, ConvolveOp{stage.kernel, input.buffer, slice.buffer, batch.taps, last},
                                       batch.waits);
        task.follows_previous = &batch != &own.front();
        if (last) task.signals = slice.ready.first;
      }
    }
  }
}

void ConvolutionScheduler::add(const MeanStage& stage) {
  // Summands may wrap where their sums do not. So a folded round goes first, and stands for the sum's along its axis.
  const bool is_folded = held(stage.input).mode == WriteMode::accumulate;
  const std::optional<ConvolutionStage> first =
      is_folded ? std::optional(readers_of(stage.input).front()) : std::nullopt;
  const CountedBuffer charge = first ? gather_for(*first) : held(stage.input).slices.front();
  const CountedBuffer potential = held(stage.output).slices.front();
  const auto add_tasks = [&](const char* name, BufferId where, const Operation& operation, const CountedBuffer& input,
                             const CountedBuffer& output) {
    builder_.add_stage({name}, where, operation, input.ready,
                       [&](NodeId, Task& task) { task.signals = output.ready.first; });
  };
  const Buffer word{"sum of the block's charge", {1, 1, 1}, plan_.kernels->offsets[stage.kernel].total_bits};
  CountedBuffer sum = builder_.add_counted_buffer(word, Distribution(torus_.nodes(), Box{{}, word.size}));
  add_tasks("sum the charge", charge.buffer, SumOp{charge.buffer, sum.buffer, stage.kernel}, charge, sum);
  for (int axis : kAxes) {
    if (!first || axis != kernel(*first).axis) sum = sum_along(builder_, sum, axis);
  }
  add_tasks("remove the mean", potential.buffer, OffsetOp{sum.buffer, potential.buffer, stage.kernel}, sum, potential);
}

}  // namespace farsim
