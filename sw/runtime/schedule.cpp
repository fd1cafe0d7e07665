#include "runtime/schedule.hpp"

#include "runtime/convolution_schedule.hpp"
#include "runtime/exchange.hpp"
#include "runtime/fft_schedule.hpp"
#include "runtime/layouts.hpp"
#include "runtime/placement.hpp"

namespace farsim {
namespace {

/// Gives each of a plan's stages its tasks and messages. Counters alone join them.
class Compiler {
 public:
  Compiler(const Plan& plan, const Torus& torus, Layout layout)
      : schedule_{plan, ProgramBuilder(torus, plan.kernels)},
        convolutions_(schedule_, convolution_layout(layout)),
        transforms_(schedule_, fft_layout(layout)) {
    plan.has_atoms() ? add_blocks() : add_complex_input();
    for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh)
      schedule_.builder.add_atom_cells(home_cells(plan, mesh, torus));
  }

  Schedule run() {
    for (const PlanStage& stage : schedule_.plan.stages) std::visit([this](const auto& kind) { add(kind); }, stage);
    return {schedule_.builder.finish(), std::move(schedule_.checked), std::move(potentials_)};
  }

 private:
  const Torus& torus() const { return schedule_.builder.torus(); }

  void add_blocks() {
    const Plan& plan = schedule_.plan;
    std::vector<bool> in_blocks(plan.arrays.size(), true);
    for (const TransformStage& stage : plan.stages_of_kind<TransformStage>()) in_blocks[stage.output] = false;
    for (const ConvolutionStage& stage : plan.stages_of_kind<ConvolutionStage>()) in_blocks[stage.input] = true;
    for (const InterpolationStage& stage : plan.stages_of_kind<InterpolationStage>()) in_blocks[stage.input] = true;
    for (ArrayId array = 0; array < std::ssize(plan.arrays); ++array) {
      if (in_blocks[array])
        schedule_.blocks[array] = schedule_.builder.add_counted_buffer(schedule_.buffer_for(array),
                                                                       blocks_of(plan.arrays[array].size, torus()));
    }
  }

  void add_complex_input() {
    const Int3& words = schedule_.plan.grid();
    Distribution blocks = blocks_of({words[0] / 2, words[1], words[2]}, torus());
    for (Box& block : blocks) block = with_interval(block, 0, {2 * block.origin[0], 2 * block.size[0]});
    const CountedBuffer input = schedule_.blocks[kChargeArray] =
        schedule_.builder.add_counted_buffer(schedule_.buffer_for(kChargeArray), blocks);
    schedule_.checked.push_back({input.buffer, kChargeArray});
  }

  /// The points that the stencils of each node's atoms may touch.
  Distribution covers(int mesh) const {
    Distribution boxes = home_cells(schedule_.plan, mesh, torus());
    for (Box& box : boxes) {
      box = stencil_cover(box, schedule_.plan.kernels->spreads[mesh].weights.support);
      for (int axis : kAxes)
        box = with_interval(box, axis, within_period(interval_of(box, axis), schedule_.plan.meshes[mesh].grid[axis]));
    }
    return boxes;
  }

  static Stage stage_for(int mesh, const std::string& name, Phase phase) {
    return {mesh == 0 ? name : name + " on mesh " + std::to_string(mesh), phase};
  }

  void add(const SpreadStage& stage) {
    ProgramBuilder& builder = schedule_.builder;
    Buffer buffer = schedule_.buffer_for(stage.output);
    buffer.name = "spread " + buffer.name;
    const BufferId spread = builder.add_buffer(buffer, covers(stage.mesh));
    const CountedBuffer& charge = schedule_.blocks.at(stage.output);
    Exchange(builder, stage_for(stage.mesh, "halo sum", Phase::halo_sum), spread, charge, Exchange::Owners::receive,
             WriteMode::accumulate)
        .add_after(builder, stage_for(stage.mesh, "spread", Phase::spread), SpreadOp{spread, stage.mesh}, {0, 0});
    schedule_.checked.push_back({charge.buffer, stage.output});
  }

  void add(const ConvolutionStage& stage) { convolutions_.add(stage); }
  void add(const MeanStage& stage) { convolutions_.add(stage); }
  void add(const TransformStage& stage) { transforms_.add(stage); }

  void add(const InterpolationStage& stage) {
    ProgramBuilder& builder = schedule_.builder;
    const CountedBuffer& potential = schedule_.blocks.at(stage.input);
    potentials_.push_back(potential.ready.first);
    Buffer buffer = schedule_.buffer_for(stage.input);
    buffer.name += " with halo";
    const CountedBuffer halo = builder.add_counted_buffer(buffer, covers(stage.mesh));
    Exchange(builder, stage_for(stage.mesh, "halo copy", Phase::halo_copy), potential.buffer, halo,
             Exchange::Owners::send, WriteMode::overwrite)
        .add(builder, potential.ready);
    builder.add_stage(stage_for(stage.mesh, "interpolate", Phase::interpolate), halo.buffer,
                      InterpolateOp{halo.buffer, stage.mesh}, halo.ready);
    for (const CountedBuffer& checked : {potential, halo}) schedule_.checked.push_back({checked.buffer, stage.input});
  }

  ScheduleBuilder schedule_;
  ConvolutionScheduler convolutions_;
  FftScheduler transforms_;
  std::vector<CounterId> potentials_;
};

}  // namespace

Schedule compile(const Plan& plan, const Torus& torus, Layout layout) {
  require_layout_of(plan, layout);
  return Compiler(plan, torus, layout).run();
}

PhaseTimes phase_times(const Schedule& schedule, const RunRecord& record) {
  PhaseTimes ends{};
  const auto extend = [&](Phase phase, Time time) {
    Time& end = ends[static_cast<std::size_t>(phase)];
    end = std::max(end, time);
  };
  // The grid phase ends with the potential, not with its last stage: a node with no block still gets the charge's sum.
  for (const CounterId potential : schedule.potentials) extend(Phase::grid, record.counter_done[potential]);
  for (const StageRecord& own : record.stages) {
    if (own.stage.phase != Phase::grid || schedule.potentials.empty()) extend(own.stage.phase, own.end);
  }
  PhaseTimes times{};
  Time start{};
  for (std::size_t phase = 0; phase < ends.size(); ++phase) {
    times[phase] = std::max(start, ends[phase]) - start;
    start += times[phase];
  }
  return times;
}

}  // namespace farsim
