#include "runtime/fft_schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/exchange.hpp"
#include "runtime/layouts.hpp"

namespace farsim {
namespace {

bool has_other_writers(const Plan& plan, ArrayId array) {
  return std::ranges::count(plan.stages_of_kind<TransformStage>(), array, &TransformStage::output) +
             std::ranges::count(plan.stages_of_kind<ConvolutionStage>(), array, &ConvolutionStage::output) >
         1;
}

}  // namespace

/// The words of an array that each node holds for the lines along an axis.
Distribution FftScheduler::line_words(int axis, ArrayId array) const {
  const Int3& words = schedule_.plan.arrays[array].size;
  Distribution boxes = fft_lines(layout_, axis, {ceil_div(words[0], 2), words[1], words[2]}, schedule_.builder.torus());
  for (Box& box : boxes) {
    if (box.empty()) continue;
    box = with_interval(box, 0, axis == 0 ? Interval{0, words[0]} : Interval{2 * box.origin[0], 2 * box.size[0]});
  }
  return boxes;
}

const CountedBuffer& FftScheduler::add_lines_for(const TransformStage& stage) {
  Buffer buffer = schedule_.buffer_for(stage.input);
  buffer.name += fmt::format(" in {} lines", kAxisNames[axis_of(stage)]);
  const CountedBuffer lines = schedule_.builder.add_counted_buffer(buffer, line_words(axis_of(stage), stage.input));
  schedule_.checked.push_back({lines.buffer, stage.input});
  return lines_[stage.kernel] = lines;
}

Stage FftScheduler::round_before(const TransformStage& stage) const {
  return {fmt::format("send {} to {} lines", schedule_.plan.arrays[stage.input].name, kAxisNames[axis_of(stage)])};
}

void FftScheduler::add(const TransformStage& stage) {
  constexpr auto kOwnersSend = Exchange::Owners::send;
  ProgramBuilder& builder = schedule_.builder;
  if (!lines_.contains(stage.kernel)) {
    const CountedBuffer& blocks = schedule_.blocks.at(stage.input);
    Exchange(builder, round_before(stage), blocks.buffer, add_lines_for(stage), kOwnersSend, WriteMode::overwrite)
        .add(builder, blocks.ready);
  }
  const CountedBuffer& input = lines_.at(stage.kernel);
  const Buffer buffer = schedule_.buffer_for(stage.output);
  const BufferId output = builder.add_buffer(buffer, line_words(axis_of(stage), stage.output));
  const bool is_summand = has_other_writers(schedule_.plan, stage.output);
  if (!is_summand) schedule_.checked.push_back({output, stage.output});

  const Stage tasks{fmt::format("transform along {} to {}", kAxisNames[axis_of(stage)], buffer.name)};
  const TransformOp operation{stage.kernel, input.buffer, output};
  const auto send_on = [&](Stage round, const CountedBuffer& to) {
    Exchange(builder, std::move(round), output, to, kOwnersSend,
             is_summand ? WriteMode::accumulate : WriteMode::overwrite)
        .add_after(builder, tasks, operation, input.ready);
  };
  if (schedule_.blocks.contains(stage.output))
    return send_on({"send " + buffer.name + " to blocks"}, schedule_.blocks.at(stage.output));
  for (const TransformStage& next : schedule_.plan.stages_of_kind<TransformStage>()) {
    if (next.input == stage.output) return send_on(round_before(next), add_lines_for(next));
  }
  builder.add_stage(tasks, output, operation, input.ready);
}

}  // namespace farsim
