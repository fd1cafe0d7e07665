#include "runtime/schedule.hpp"

#include <algorithm>

#include "runtime/atom_schedule.hpp"
#include "runtime/convolution_schedule.hpp"
#include "runtime/fft_schedule.hpp"
#include "runtime/layouts.hpp"
#include "runtime/placement.hpp"

namespace farsim {
namespace {

/// Gives each of a plan's stages its tasks and messages. Counters alone join them.
class Compiler {
 public:
  Compiler(const Plan& plan, const Torus& torus, const LayoutConfig& layout)
      : schedule_{plan, ProgramBuilder(torus, plan.kernels)},
        layout_(layout),
        convolutions_(schedule_, layout),
        transforms_(schedule_, layout) {
    for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh)
      schedule_.builder.add_atom_cells(cells_.emplace_back(home_cells(plan, mesh, torus)));
    plan.has_atoms() ? add_blocks() : add_complex_input();
  }

  Schedule run() {
    // The mesh with the longer chain is spread first. That is the first mesh, unless it is gathered only once.
    std::vector<PlanStage> stages = schedule_.plan.stages;
    std::stable_partition(stages.begin(), stages.end(), [&](const PlanStage& stage) {
      const auto* spread = std::get_if<SpreadStage>(&stage);
      return layout_.kind == Layout::local && spread != nullptr && schedule_.plan.meshes[spread->mesh].within_cell;
    });
    for (const PlanStage& stage : stages) std::visit([this](const auto& kind) { add(kind); }, stage);
    return {schedule_.builder.finish(), std::move(schedule_.checked), std::move(potentials_)};
  }

 private:
  const Torus& torus() const { return schedule_.builder.torus(); }

  void add_blocks() {
    const Plan& plan = schedule_.plan;
    std::vector<bool> in_blocks(plan.arrays.size());
    for (const SpreadStage& stage : plan.stages_of_kind<SpreadStage>()) in_blocks[stage.output] = true;
    for (const InterpolationStage& stage : plan.stages_of_kind<InterpolationStage>()) in_blocks[stage.input] = true;
    for (ArrayId array = 0; array < std::ssize(plan.arrays); ++array) {
      if (in_blocks[array])
        schedule_.blocks[array] = schedule_.builder.add_counted_buffer(schedule_.buffer_for(array), boxes_of(array));
    }
  }

  /// The blocks, unless the solver takes over a halo.
  Distribution boxes_of(ArrayId array) const {
    const Plan& plan = schedule_.plan;
    Distribution boxes = blocks_of(plan.arrays[array].size, torus());
    for (const SpreadStage& stage : plan.stages_of_kind<SpreadStage>()) {
      if (stage.output != array) continue;
      transforms_.fold_halo_sum(array, covers(stage.mesh), boxes);
      convolutions_.fold_halo_sum(array, covers(stage.mesh), boxes);
    }
    for (const InterpolationStage& stage : plan.stages_of_kind<InterpolationStage>()) {
      if (stage.input != array) continue;
      transforms_.fold_halo_copy(array, covers(stage.mesh), boxes);
      convolutions_.fold_halo_copy(array, covers(stage.mesh), boxes);
    }
    return boxes;
  }

  Distribution covers(int mesh) const { return covers_of(schedule_.plan, mesh, cells_[mesh]); }

  void add_complex_input() {
    const Int3& words = schedule_.plan.grid();
    Distribution blocks = blocks_of({words[0] / 2, words[1], words[2]}, torus());
    for (Box& block : blocks) block = with_interval(block, 0, {2 * block.origin[0], 2 * block.size[0]});
    const CountedBuffer input = schedule_.blocks[kChargeArray] =
        schedule_.builder.add_counted_buffer(schedule_.buffer_for(kChargeArray), blocks);
    schedule_.checked.push_back({input.buffer, kChargeArray});
  }

  void add(const SpreadStage& stage) {
    add_spreading(schedule_, layout_, stage, cells_[stage.mesh]);
    convolutions_.begin_mesh(stage.mesh, stage.output);
  }
  void add(const ConvolutionStage& stage) { convolutions_.add(stage); }
  void add(const MeanStage& stage) { convolutions_.add(stage); }
  void add(const TransformStage& stage) { transforms_.add(stage); }

  void add(const InterpolationStage& stage) {
    potentials_.push_back(schedule_.blocks.at(stage.input).ready.first);
    add_interpolation(schedule_, layout_, stage, cells_[stage.mesh]);
  }

  ScheduleBuilder schedule_;
  LayoutConfig layout_;
  std::vector<Distribution> cells_;  ///< By mesh.
  ConvolutionScheduler convolutions_;
  FftScheduler transforms_;
  std::vector<CounterId> potentials_;
};

}  // namespace

Schedule compile(const Plan& plan, const Torus& torus, const LayoutConfig& layout) {
  require_layout_of(plan, layout.kind);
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
