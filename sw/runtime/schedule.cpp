#include "runtime/schedule.hpp"

#include "runtime/exchange.hpp"
#include "runtime/grid_phase.hpp"
#include "runtime/layouts.hpp"

namespace farsim {
namespace {

Distribution stencil_covers(const Distribution& blocks, const Plan& plan) {
  Distribution covers;
  for (const Box& block : blocks) {
    Box cover = stencil_cover(block, plan.kernels->spread.weights.support);
    for (int axis : kAxes)
      cover = with_interval(cover, axis, within_period(interval_of(cover, axis), plan.grid()[axis]));
    covers.push_back(cover);
  }
  return covers;
}

}  // namespace

Schedule compile_evaluation(const Plan& plan, const Torus& torus, Layout layout) {
  require_layout_of(plan, layout);
  Schedule schedule;
  ProgramBuilder builder(torus, plan.kernels);
  const GridPhase phase{builder, plan, layout, schedule.checked};
  const Distribution blocks = blocks_of(plan.grid(), torus);
  const Distribution covers = stencil_covers(blocks, plan);
  builder.set_atom_cells(blocks);

  const BufferId spread = builder.add_buffer({"spread charge", plan.grid(), plan.grid_bits}, covers);
  const Operand charge = builder.add_operand(phase.buffer_for(kChargeArray), blocks);
  Exchange(builder, spread, charge, Exchange::Owners::receive, false)
      .add_stage(builder, "spread", SpreadOp{spread}, {0, 0});
  schedule.checked.push_back({charge.buffer, kChargeArray});

  Operand potential;
  if (plan.uses_fft()) {
    potential = builder.add_operand(phase.buffer_for(kPotentialArray), blocks);
    schedule_transforms(phase, charge, &potential);
  } else {
    potential = schedule_convolutions(phase, charge);
  }
  schedule.checked.push_back({potential.buffer, kPotentialArray});

  const Operand halo = builder.add_operand({"potential with halo", plan.grid(), plan.grid_bits}, covers);
  Exchange(builder, potential.buffer, halo, Exchange::Owners::send, false)
      .add_stage(builder, "halo copy", ForwardOp{}, potential.ready);
  builder.add_stage("interpolate", halo.buffer, InterpolateOp{halo.buffer}, halo.ready);
  schedule.checked.push_back({halo.buffer, kPotentialArray});

  schedule.program = builder.finish();
  schedule.charge_done = charge.ready.first;
  schedule.potential_done = potential.ready.first;
  schedule.halo_done = halo.ready.first;
  return schedule;
}

Schedule compile_complex_fft(const Plan& plan, const Torus& torus, Layout layout) {
  require_layout_of(plan, layout);
  Schedule schedule;
  ProgramBuilder builder(torus, plan.kernels);
  const GridPhase phase{builder, plan, layout, schedule.checked};
  Distribution blocks = blocks_of({plan.grid()[0] / 2, plan.grid()[1], plan.grid()[2]}, torus);
  for (Box& block : blocks) block = with_interval(block, 0, {2 * block.origin[0], 2 * block.size[0]});
  const Operand input = builder.add_operand(phase.buffer_for(kChargeArray), blocks);
  schedule.checked.push_back({input.buffer, kChargeArray});
  schedule_transforms(phase, input, nullptr);
  schedule.program = builder.finish();
  return schedule;
}

}  // namespace farsim
