#include "runtime/fft_schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/layouts.hpp"

namespace farsim {
namespace {

std::ptrdiff_t solver_writers(const Plan& plan, ArrayId array) {
  return std::ranges::count(plan.stages_of_kind<TransformStage>(), array, &TransformStage::output) +
         std::ranges::count(plan.stages_of_kind<ConvolutionStage>(), array, &ConvolutionStage::output);
}

std::ptrdiff_t solver_readers(const Plan& plan, ArrayId array) {
  return std::ranges::count(plan.stages_of_kind<TransformStage>(), array, &TransformStage::input) +
         std::ranges::count(plan.stages_of_kind<ConvolutionStage>(), array, &ConvolutionStage::input);
}

/// Part of a box of lines, cut across them. Along x a line is two words wide.
Box part_of(const Box& lines, int across, int index, int parts) {
  const int width = across == 0 ? 2 : 1;
  const Interval share = share_of({0, lines.size[across] / width}, index, parts);
  return with_interval(lines, across, {lines.origin[across] + width * share.first, width * share.size});
}

}  // namespace

FftScheduler::FftScheduler(ScheduleBuilder& schedule, const LayoutConfig& layout)
    : schedule_(schedule), layout_(layout) {
  layout_.kind = fft_layout(layout.kind);
}

void FftScheduler::fold_halo_sum(ArrayId charge, const Distribution& covers, Distribution& blocks) const {
  const Plan& plan = schedule_.plan;
  if (layout_.halo_sum != Halo::folded || solver_readers(plan, charge) != 1 ||
      std::ranges::count(plan.stages_of_kind<TransformStage>(), charge, &TransformStage::input) == 0)
    return;
  // A transform rounds, so its lines must be whole sums. A gather can add up only what lies in its ring.
  blocks = gathers(layout_.kind) ? with_intervals(blocks, 0, covers) : covers;
}

void FftScheduler::fold_halo_copy(ArrayId potential, const Distribution& covers, Distribution& blocks) const {
  const Plan& plan = schedule_.plan;
  const std::vector<TransformStage> stages = plan.stages_of_kind<TransformStage>();
  const auto last = std::ranges::find(stages, potential, &TransformStage::output);
  if (last == stages.end() || solver_writers(plan, potential) != 1 || solver_readers(plan, potential) != 0) return;
  if (layout_.halo_copy == Halo::folded) blocks = covers;
  if (!gathers(layout_.kind)) return;
  // The last transform has whole x lines in every node, so the halo along x is free.
  blocks = with_intervals(blocks, 0, covers);
  if (!plan.kernels->transforms[last->kernel].real_output)
    blocks = in_whole_points(blocks, plan.arrays[potential].size[0]);
}

std::vector<TransformBoxes> FftScheduler::boxes_for(const FftChain& chain) const {
  const ProgramBuilder& builder = schedule_.builder;
  if (!gathers(layout_.kind))
    return transposed_boxes(chain, builder.torus(), layout_.kind, layout_.axis.value_or(TorusAxis::x));
  const int last = chain.steps() - 1;
  const Distribution source = builder.boxes(schedule_.blocks.at(chain.stage(0).input).buffer);
  const auto result = schedule_.blocks.find(chain.stage(last).output);
  Distribution goal = result == schedule_.blocks.end() ? source : builder.boxes(result->second.buffer);
  if (!chain.kernel(last).real_output) goal = in_whole_points(goal, chain.live_words(last + 1).size[0]);
  return gathered_boxes(chain, builder.torus(), layout_.kind, source, goal);
}

Exchange FftScheduler::round_into(const FftChain& chain, int step, const Distribution& lines) {
  const ArrayId array = chain.stage(step).input;
  const char axis = kAxisNames[chain.axis(step)];
  Buffer buffer = schedule_.buffer_for(array);
  const Stage round{fmt::format("send {} to {} lines", buffer.name, axis)};
  buffer.name += fmt::format(" in {} lines", axis);
  const CountedBuffer to = schedule_.builder.add_counted_buffer(buffer, lines);
  schedule_.checked.push_back({to.buffer, array});

  const bool sums = schedule_.is_unsummed(array);
  const RoutingRule unicasts = sums ? route_to_owners : route_from_owners;
  return {round, gathers(layout_.kind) ? along(only(chain.axis(step))) : unicasts, to,
          sums ? WriteMode::accumulate : WriteMode::overwrite};
}

std::vector<Exchange::Source> FftScheduler::add_parts(const TransformStage& stage, BufferId input,
                                                      const Distribution& output) {
  const TransformKernel& kernel = schedule_.plan.kernels->transforms[stage.kernel];
  Int3 most_lines;
  for (const Box& box : output) {
    for (int axis : kAxes) most_lines[axis] = std::max(most_lines[axis], kernel.lines_in(box).size[axis]);
  }
  const auto across = static_cast<int>(std::ranges::max_element(most_lines) - most_lines.begin());
  const int parts = std::min(layout_.line_tasks.value_or(1), most_lines[across]);

  std::vector<Exchange::Source> sources;
  for (int index = 0; index < parts; ++index) {
    Buffer buffer = schedule_.buffer_for(stage.output);
    Distribution boxes = output;
    if (parts > 1) {
      buffer.name += fmt::format(", part {}", index + 1);
      for (Box& box : boxes) box = part_of(box, across, index, parts);
    }
    const TransformOp operation{stage.kernel, input, schedule_.builder.add_buffer(buffer, boxes)};
    if (solver_writers(schedule_.plan, stage.output) == 1)
      schedule_.checked.push_back({operation.output, stage.output});
    sources.push_back({operation.output, [operation](NodeId) { return operation; }});
  }
  return sources;
}

CountedBuffer FftScheduler::add_step(const FftChain& chain, int step, const CountedBuffer& input,
                                     const Distribution& output, const Distribution& next) {
  ProgramBuilder& builder = schedule_.builder;
  const TransformStage& stage = chain.stage(step);
  const Buffer buffer = schedule_.buffer_for(stage.output);
  const Stage work{fmt::format("transform along {} to {}", kAxisNames[chain.axis(step)], buffer.name)};
  const bool is_summand = solver_writers(schedule_.plan, stage.output) > 1;
  const bool ends_in_blocks = schedule_.blocks.contains(stage.output);

  if (output == next && !is_summand) {
    const CountedBuffer own =
        ends_in_blocks ? schedule_.blocks.at(stage.output) : builder.add_counted_buffer(buffer, output);
    if (!ends_in_blocks) schedule_.checked.push_back({own.buffer, stage.output});
    builder.add_stage(work, own.buffer, TransformOp{stage.kernel, input.buffer, own.buffer}, input.ready,
                      [&](NodeId, Task& task) { task.signals = own.ready.first; });
    return own;
  }
  const std::vector<Exchange::Source> parts = add_parts(stage, input.buffer, output);
  const Exchange round = ends_in_blocks ? Exchange{{"send " + buffer.name + " to blocks"},
                                                   gathers(layout_.kind) ? along({}) : route_from_owners,
                                                   schedule_.blocks.at(stage.output),
                                                   is_summand ? WriteMode::accumulate : WriteMode::overwrite}
                                        : round_into(chain, step + 1, next);
  round.add_after(builder, work, parts, input.ready);
  return round.to;
}

void FftScheduler::add(const TransformStage& stage) {
  if (!schedule_.blocks.contains(stage.input)) return;
  const FftChain chain(schedule_.plan, stage);
  const std::vector<TransformBoxes> boxes = boxes_for(chain);
  const Exchange first = round_into(chain, 0, boxes[0].input);
  first.add(schedule_.builder, schedule_.blocks.at(stage.input));

  const int last = chain.steps() - 1;
  CountedBuffer lines = first.to;
  for (int step = 0; step < last; ++step)
    lines = add_step(chain, step, lines, boxes[step].output, boxes[step + 1].input);
  const auto result = schedule_.blocks.find(chain.stage(last).output);
  add_step(chain, last, lines, boxes[last].output,
           result == schedule_.blocks.end() ? boxes[last].output : schedule_.builder.boxes(result->second.buffer));
}

}  // namespace farsim
