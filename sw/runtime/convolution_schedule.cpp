#include "runtime/convolution_schedule.hpp"

#include <algorithm>

#include "runtime/ring_gather.hpp"

namespace farsim {
namespace {

/// Whether the kernel's only nonzero tap is its farthest. Streaming then has nothing to start on early.
bool is_shift(const ConvolutionKernel& kernel) {
  const std::vector<Word>& taps = kernel.rows[0].taps;
  return taps.size() > 1 && std::all_of(taps.begin(), taps.end() - 1, [](Word tap) { return tap == 0; });
}

}  // namespace

ConvolutionScheduler::ConvolutionScheduler(ScheduleBuilder& schedule, Layout layout)
    : schedule_(schedule),
      builder_(schedule.builder),
      plan_(schedule.plan),
      torus_(builder_.torus()),
      streams_(layout == Layout::streamed) {}

/// The inputs along `axis` that the nodes at one place of its rings need. The interval may be longer than the grid.
Interval ConvolutionScheduler::inputs_of(const ConvolutionStage& stage, int axis, int place, int reach) const {
  const Interval outputs = share_of({0, plan_.arrays[stage.output].size[axis]}, place, ring(axis));
  return interval_of(convolution_inputs(kernel(stage), with_interval({{}, {1, 1, 1}}, axis, outputs), reach), axis);
}

std::vector<Interval> ConvolutionScheduler::needs_of(const std::vector<ConvolutionStage>& readers, int axis) const {
  std::vector<Interval> needs(ring(axis));
  for (int place = 0; place < ring(axis); ++place) {
    Interval& all = needs[place];
    for (const ConvolutionStage& stage : readers) {
      const Interval own = inputs_of(stage, axis, place, kernel(stage).reach());
      if (own.size == 0) continue;
      const int first = all.size == 0 ? own.first : std::min(all.first, own.first);
      all = {first, (all.size == 0 ? own.end() : std::max(all.end(), own.end())) - first};
    }
    all = within_period(all, plan_.arrays[readers[0].input].size[axis]);
  }
  return needs;
}

CountedBuffer ConvolutionScheduler::gather(const CountedBuffer& source, int axis,
                                           const std::vector<ConvolutionStage>& readers, bool by_hops) {
  const ArrayId array = readers[0].input;
  // A spread stage has already listed its output for checking.
  const auto is_spread = [&](const SpreadStage& spread) { return spread.output == array; };
  if (source.buffer == schedule_.blocks.at(array).buffer &&
      std::ranges::none_of(plan_.stages_of_kind<SpreadStage>(), is_spread))
    schedule_.checked.push_back({source.buffer, array});
  const CountedBuffer gathered = gather_along(builder_, source, axis, needs_of(readers, axis), by_hops);
  schedule_.checked.push_back({gathered.buffer, array});
  return gathered;
}

CountedBuffer ConvolutionScheduler::gather_for(const ConvolutionStage& stage) {
  const auto key_of = [&](const ConvolutionStage& any) {
    return std::tuple(any.input, kernel(any).axis, kernel(any).is_stencil());
  };
  const auto [entry, is_new] = gathers_.try_emplace(key_of(stage), schedule_.blocks.at(stage.input));
  CountedBuffer& gathered = entry->second;
  if (!is_new) return gathered;

  std::vector<ConvolutionStage> readers = plan_.stages_of_kind<ConvolutionStage>();
  std::erase_if(readers, [&](const ConvolutionStage& other) { return key_of(other) != key_of(stage); });
  if (!kernel(stage).is_stencil())
    return gathered = gather(gathered, kernel(stage).axis, readers, streams_ && !is_shift(kernel(stage)));
  // A stencil is one plane. Gathering it an axis at a time lets multicasts do the work of many unicasts.
  for (const int in_plane : {0, 1}) gathered = gather(gathered, in_plane, readers, false);
  return gathered;
}

/// Splits the taps into batches by the hops that their inputs travel, so that near taps can start first.
std::vector<ConvolutionScheduler::TapBatch> ConvolutionScheduler::batches_of(const ConvolutionStage& stage, int place,
                                                                             const CounterRange& ready) const {
  const int reach = kernel(stage).reach();
  if (ready.count == 1) return {{{0, reach + 1}, ready}};
  const int axis = kernel(stage).axis;
  const int points = plan_.arrays[stage.input].size[axis];
  std::vector<TapBatch> batches;
  int awaited = 0;
  for (int tap = 0; tap <= reach; ++tap) {
    const Interval inputs = inputs_of(stage, axis, place, tap);
    int farthest = 0;
    for (int point = inputs.first; point < inputs.end(); ++point) {
      farthest = std::max(farthest, torus_.ring_distance(axis, place, owner_of(point, points, ring(axis))));
    }
    if (farthest >= awaited) batches.push_back({{tap, tap}, {ready.first + awaited, farthest + 1 - awaited}});
    awaited = std::max(awaited, farthest + 1);
    ++batches.back().taps.end;
  }
  return batches;
}

void ConvolutionScheduler::add(const ConvolutionStage& stage) {
  const CountedBuffer input = gather_for(stage);
  const CountedBuffer& output = schedule_.blocks.at(stage.output);
  const int axis = kernel(stage).axis;
  std::vector<std::vector<TapBatch>> batches;
  for (int place = 0; place < ring(axis); ++place) batches.push_back(batches_of(stage, place, input.ready));

  builder_.begin_stage(
      {"convolve " + builder_.buffer(input.buffer).name + " to " + builder_.buffer(output.buffer).name});
  for (NodeId node = 0; node < torus_.nodes(); ++node) {
    if (builder_.box(node, output.buffer).empty()) continue;
    const std::vector<TapBatch>& own = batches[torus_.place_of(node)[axis]];
    for (const TapBatch& batch : own) {
      const bool last = &batch == &own.back();
      Task& task =
          builder_.add_task(node, ConvolveOp{stage.kernel, input.buffer, output.buffer, batch.taps, last}, batch.waits);
      task.follows_previous = &batch != &own.front();
      if (last) task.signals = output.ready.first;
    }
  }
}

void ConvolutionScheduler::add(const MeanStage& stage) {
  const CountedBuffer& charge = schedule_.blocks.at(stage.input);
  const CountedBuffer& potential = schedule_.blocks.at(stage.output);
  const auto add_tasks = [&](const char* name, const Operation& operation, const CountedBuffer& input,
                             const CountedBuffer& output) {
    builder_.add_stage({name}, charge.buffer, operation, input.ready,
                       [&](NodeId, Task& task) { task.signals = output.ready.first; });
  };
  const Buffer word{"sum of the block's charge", {1, 1, 1}, plan_.kernels->offsets[stage.kernel].total_bits};
  CountedBuffer sum = builder_.add_counted_buffer(word, Distribution(torus_.nodes(), Box{{}, word.size}));
  add_tasks("sum the charge", SumOp{charge.buffer, sum.buffer, stage.kernel}, charge, sum);
  for (int axis : kAxes) sum = sum_along(builder_, sum, axis);
  add_tasks("remove the mean", OffsetOp{sum.buffer, potential.buffer, stage.kernel}, sum, potential);
}

}  // namespace farsim
