// The grid phase in k-space: before each transform, one round brings whole lines to the nodes that the layout names.

#include <fmt/core.h>

#include "runtime/exchange.hpp"
#include "runtime/grid_phase.hpp"
#include "runtime/layouts.hpp"

namespace farsim {
namespace {

/// The words of an array that each node holds for the lines along an axis.
Distribution line_words(const GridPhase& phase, int axis, ArrayId array) {
  const Int3& spectrum = phase.plan.arrays[phase.plan.steps[0].output].size;
  Distribution boxes =
      fft_lines(phase.layout, axis, {spectrum[0] / 2, spectrum[1], spectrum[2]}, phase.builder.torus());
  for (Box& box : boxes) {
    if (box.empty()) continue;
    box = with_interval(
        box, 0,
        axis == 0 ? Interval{0, phase.plan.arrays[array].size[0]} : Interval{2 * box.origin[0], 2 * box.size[0]});
  }
  return boxes;
}

Operand add_line_input(const GridPhase& phase, std::size_t step) {
  const int axis = phase.plan.kernels->transforms[step].axis;
  const ArrayId array = phase.plan.steps[step].input;
  Buffer buffer = phase.buffer_for(array);
  buffer.name += fmt::format(" in {} lines", kAxisNames[axis]);
  const Operand lines = phase.builder.add_operand(buffer, line_words(phase, axis, array));
  phase.checked.push_back({lines.buffer, array});
  return lines;
}

/// A task in each node that holds part of `produced`, which it then sends on to `next`.
void add_stage(ProgramBuilder& builder, std::string label, const Operation& operation, CounterRange waits,
               BufferId produced, const Operand* next) {
  if (next == nullptr) return builder.add_stage(std::move(label), produced, operation, waits);
  Exchange(builder, produced, *next, Exchange::Owners::send, true)
      .add_stage(builder, std::move(label), operation, waits);
}

}  // namespace

void schedule_transforms(const GridPhase& phase, const Operand& input, const Operand* blocks) {
  ProgramBuilder& builder = phase.builder;
  const Plan& plan = phase.plan;
  Operand lines = add_line_input(phase, 0);
  add_stage(builder, "send " + builder.buffer(input.buffer).name + " to x lines", ForwardOp{}, input.ready,
            input.buffer, &lines);

  for (std::size_t step = 0; step < plan.steps.size(); ++step) {
    const int axis = plan.kernels->transforms[step].axis;
    const ArrayId array = plan.steps[step].output;
    const BufferId output = builder.add_buffer(phase.buffer_for(array), line_words(phase, axis, array));
    phase.checked.push_back({output, array});
    const Operand own = lines;
    const bool last = step + 1 == plan.steps.size();
    if (!last) lines = add_line_input(phase, step + 1);
    add_stage(builder, fmt::format("transform along {} to {}", kAxisNames[axis], plan.arrays[array].name),
              TransformOp{static_cast<int>(step), own.buffer, output}, own.ready, output, last ? blocks : &lines);
  }
}

}  // namespace farsim
