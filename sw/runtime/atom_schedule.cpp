#include "runtime/atom_schedule.hpp"

#include <fmt/core.h>

#include "runtime/exchange.hpp"

namespace farsim {
namespace {

Stage stage_for(int mesh, const std::string& name, Phase phase) {
  return {mesh == 0 ? name : name + " on mesh " + std::to_string(mesh), phase};
}

struct HaloRound {
  Axes axes;
  std::string suffix;  ///< For the names of its stage and buffer.
};

/// The rounds between the covers and the boxes that the solver has, in either direction.
std::vector<HaloRound> halo_rounds(const Distribution& covers, const Distribution& held, const Int3& grid,
                                   std::optional<Halo> way) {
  Axes open;
  std::vector<HaloRound> rounds;
  for (int axis : kAxes) {
    open[axis] = !std::ranges::equal(held, covers, [&](const Box& box, const Box& cover) {
      return holds(interval_of(box, axis), interval_of(cover, axis), grid[axis]);
    });
    if (open[axis]) rounds.push_back({only(axis), fmt::format(" along {}", kAxisNames[axis])});
  }
  return way == Halo::axes || rounds.empty() ? rounds : std::vector<HaloRound>{{open, ""}};
}

/// Adds a buffer like `model`, for what a round makes of `boxes` on their way to `goal`.
CountedBuffer add_stop(ProgramBuilder& builder, BufferId model, const HaloRound& round, Distribution boxes,
                       const Distribution& goal) {
  for (int axis : kAxes) {
    if (round.axes[axis]) boxes = with_intervals(std::move(boxes), axis, goal);
  }
  Buffer buffer = builder.buffer(model);
  buffer.name += " after its halo" + round.suffix;
  return builder.add_counted_buffer(buffer, boxes);
}

/// Each task takes the atoms of some z planes, and has their cover for its buffer.
std::vector<Exchange::Source> add_slabs(ScheduleBuilder& schedule, const SpreadStage& stage, const Distribution& cells,
                                        int tasks) {
  std::vector<Exchange::Source> sources;
  for (int task = 0; task < tasks; ++task) {
    Distribution slabs = cells;
    for (Box& slab : slabs) slab = with_interval(slab, 2, share_of(interval_of(slab, 2), task, tasks));
    Buffer buffer = schedule.buffer_for(stage.output);
    buffer.name = "spread " + buffer.name + (tasks == 1 ? "" : fmt::format(", part {}", task + 1));
    const BufferId output = schedule.builder.add_buffer(buffer, covers_of(schedule.plan, stage.mesh, slabs));
    sources.push_back(
        {output, [output, mesh = stage.mesh, task, tasks, &cells](NodeId node) {
           const Interval planes = tasks == 1 ? Interval{} : share_of({0, cells[node].size[2]}, task, tasks);
           return SpreadOp{output, mesh, planes.first, planes.size};
         }});
  }
  return sources;
}

}  // namespace

Distribution covers_of(const Plan& plan, int mesh, const Distribution& cells) {
  Distribution covers = cells;
  for (Box& box : covers) {
    // An axis at a time, so that a node without atoms keeps the intervals of its rings.
    for (int axis : kAxes) {
      const Box line = with_interval({{}, {1, 1, 1}}, axis, interval_of(box, axis));
      const Interval cover = interval_of(stencil_cover(line, plan.kernels->spreads[mesh].weights.support), axis);
      box = with_interval(box, axis, within_period(cover, plan.meshes[mesh].grid[axis]));
    }
  }
  return covers;
}

void add_spreading(ScheduleBuilder& schedule, const LayoutConfig& layout, const SpreadStage& stage,
                   const Distribution& cells) {
  ProgramBuilder& builder = schedule.builder;
  const CountedBuffer& charge = schedule.blocks.at(stage.output);
  if (!schedule.is_unsummed(stage.output)) schedule.checked.push_back({charge.buffer, stage.output});
  const Distribution covers = covers_of(schedule.plan, stage.mesh, cells);
  const Distribution held = builder.boxes(charge.buffer);
  const Stage spread = stage_for(stage.mesh, "spread", Phase::spread);
  if (held == covers) {
    return builder.add_stage(spread, charge.buffer, SpreadOp{charge.buffer, stage.mesh}, {0, 0},
                             [&](NodeId, Task& task) { task.signals = charge.ready.first; });
  }

  std::vector<HaloRound> rounds = halo_rounds(covers, held, schedule.plan.meshes[stage.mesh].grid, layout.halo_sum);
  if (rounds.empty()) rounds.emplace_back();
  const std::vector<Exchange::Source> slabs = add_slabs(schedule, stage, cells, layout.spread_tasks.value_or(1));
  Distribution boxes = covers;
  std::optional<CountedBuffer> from;
  for (const HaloRound& round : rounds) {
    const CountedBuffer to = &round == &rounds.back() ? charge : add_stop(builder, charge.buffer, round, boxes, held);
    const Exchange exchange{stage_for(stage.mesh, "halo sum" + round.suffix, Phase::halo_sum), along(round.axes), to,
                            WriteMode::accumulate};
    from ? exchange.add(builder, *from) : exchange.add_after(builder, spread, slabs, {0, 0});
    from = to;
    boxes = builder.boxes(to.buffer);
  }
}

void add_interpolation(ScheduleBuilder& schedule, const LayoutConfig& layout, const InterpolationStage& stage,
                       const Distribution& cells) {
  ProgramBuilder& builder = schedule.builder;
  const CountedBuffer& potential = schedule.blocks.at(stage.input);
  schedule.checked.push_back({potential.buffer, stage.input});
  const Distribution covers = covers_of(schedule.plan, stage.mesh, cells);
  const std::vector<HaloRound> rounds =
      halo_rounds(covers, builder.boxes(potential.buffer), schedule.plan.meshes[stage.mesh].grid, layout.halo_copy);
  Buffer with_halo = schedule.buffer_for(stage.input);
  with_halo.name += " with halo";
  CountedBuffer from = potential;
  for (const HaloRound& round : rounds) {
    const CountedBuffer to = &round == &rounds.back()
                                 ? builder.add_counted_buffer(with_halo, covers)
                                 : add_stop(builder, potential.buffer, round, builder.boxes(from.buffer), covers);
    Exchange{stage_for(stage.mesh, "halo copy" + round.suffix, Phase::halo_copy), along(round.axes), to}.add(builder,
                                                                                                             from);
    schedule.checked.push_back({to.buffer, stage.input});
    from = to;
  }
  builder.begin_stage(stage_for(stage.mesh, "interpolate", Phase::interpolate));
  for (NodeId node = 0; node < std::ssize(cells); ++node) {
    if (!cells[node].empty()) builder.add_task(node, InterpolateOp{from.buffer, stage.mesh}, from.ready);
  }
}

}  // namespace farsim
