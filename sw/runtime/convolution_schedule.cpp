// The grid phase in real space. Every array stays in blocks; a filter gathers its input along its own axis, and filters
// that read one array along one axis share that round. The u-series is three such rounds, for all terms at once.

#include <map>
#include <tuple>

#include "runtime/grid_phase.hpp"
#include "runtime/ring_gather.hpp"

namespace farsim {
namespace {

/// Some taps, and the gathered input's counters that they newly need.
struct TapStage {
  TapRange taps;
  CounterRange waits;
};

bool is_stencil(const ConvolutionKernel& kernel) { return kernel.rows.size() > 1 || kernel.rows[0].offset != Int3{}; }

/// Its one tap is the farthest, so there is nothing to start on early.
bool is_shift(const ConvolutionKernel& kernel) {
  const std::vector<Word>& taps = kernel.rows[0].taps;
  return taps.size() > 1 && std::all_of(taps.begin(), taps.end() - 1, [](Word tap) { return tap == 0; });
}

class ConvolutionScheduler {
 public:
  ConvolutionScheduler(const GridPhase& phase, const Operand& charge)
      : phase_(phase), builder_(phase.builder), plan_(phase.plan), torus_(builder_.torus()), arrays_{charge} {
    for (ArrayId array = 1; array < std::ssize(plan_.arrays); ++array) {
      arrays_.push_back(builder_.add_operand(phase.buffer_for(array), blocks_of(plan_.arrays[array].size, torus_)));
    }
  }

  Operand run() {
    for (int step = 0; step < std::ssize(plan_.steps); ++step) {
      convolve(step, gather_for(step));
    }
    if (plan_.remove_mean) remove_mean();
    return arrays_[kPotentialArray];
  }

 private:
  const ConvolutionKernel& kernel(int step) const { return plan_.kernels->convolutions[step]; }
  int ring(int axis) const { return torus_.size()[axis]; }

  /// Along one axis, for the nodes at one place of its rings. It may be longer than the grid.
  Interval inputs_of(int step, int axis, int place, int reach) const {
    const Interval outputs = share_of({0, plan_.arrays[plan_.steps[step].output].size[axis]}, place, ring(axis));
    return interval_of(convolution_inputs(kernel(step), with_interval({{}, {1, 1, 1}}, axis, outputs), reach), axis);
  }

  std::vector<Interval> needs_of(const std::vector<int>& steps, int axis) const {
    std::vector<Interval> needs(ring(axis));
    for (int place = 0; place < ring(axis); ++place) {
      Interval& all = needs[place];
      for (const int step : steps) {
        const Interval own = inputs_of(step, axis, place, kernel(step).reach());
        if (own.size == 0) continue;
        const int first = all.size == 0 ? own.first : std::min(all.first, own.first);
        all = {first, (all.size == 0 ? own.end() : std::max(all.end(), own.end())) - first};
      }
      all = within_period(all, plan_.arrays[plan_.steps[steps[0]].input].size[axis]);
    }
    return needs;
  }

  Operand gather(const Operand& source, ArrayId array, int axis, const std::vector<int>& steps, bool by_hops) {
    if (array != kChargeArray && source.buffer == arrays_[array].buffer)
      phase_.checked.push_back({source.buffer, array});
    const Operand gathered = gather_along(builder_, source, axis, needs_of(steps, axis), by_hops);
    phase_.checked.push_back({gathered.buffer, array});
    return gathered;
  }

  /// This step and the later ones that can share its gathered input.
  std::vector<int> readers_like(int step) const {
    std::vector<int> readers;
    for (int other = step; other < std::ssize(plan_.steps); ++other) {
      if (plan_.steps[other].input == plan_.steps[step].input && kernel(other).axis == kernel(step).axis &&
          is_stencil(kernel(other)) == is_stencil(kernel(step)))
        readers.push_back(other);
    }
    return readers;
  }

  Operand gather_for(int step) {
    const ArrayId array = plan_.steps[step].input;
    const int axis = kernel(step).axis;
    const auto [entry, is_new] = gathers_.try_emplace({array, axis, is_stencil(kernel(step))}, arrays_[array]);
    Operand& gathered = entry->second;
    if (!is_new) return gathered;
    const std::vector<int> readers = readers_like(step);
    if (!is_stencil(kernel(step)))
      return gathered =
                 gather(gathered, array, axis, readers, phase_.layout == Layout::streamed && !is_shift(kernel(step)));
    // A stencil is one plane. An axis at a time, multicasts serve where unicasts to every neighbour would repeat the
    // data.
    for (const int in_plane : {0, 1}) gathered = gather(gathered, array, in_plane, readers, false);
    return gathered;
  }

  /// Each stage takes the taps whose inputs, on both sides, have come from at most one hop farther.
  std::vector<TapStage> stages_of(int step, int place, const CounterRange& ready) const {
    const int reach = kernel(step).reach();
    if (ready.count == 1) return {{{0, reach + 1}, ready}};
    const int axis = kernel(step).axis;
    const int points = plan_.arrays[plan_.steps[step].input].size[axis];
    std::vector<TapStage> stages;
    int awaited = 0;
    for (int tap = 0; tap <= reach; ++tap) {
      const Interval inputs = inputs_of(step, axis, place, tap);
      int farthest = 0;
      for (int point = inputs.first; point < inputs.end(); ++point) {
        farthest = std::max(farthest, torus_.ring_distance(axis, place, owner_of(point, points, ring(axis))));
      }
      if (farthest >= awaited) stages.push_back({{tap, tap}, {ready.first + awaited, farthest + 1 - awaited}});
      awaited = std::max(awaited, farthest + 1);
      ++stages.back().taps.end;
    }
    return stages;
  }

  void convolve(int step, const Operand& input) {
    const int axis = kernel(step).axis;
    const Operand& output = arrays_[plan_.steps[step].output];
    std::vector<std::vector<TapStage>> stages;
    for (int place = 0; place < ring(axis); ++place) stages.push_back(stages_of(step, place, input.ready));

    builder_.begin_stage("convolve " + builder_.buffer(input.buffer).name + " to " +
                         builder_.buffer(output.buffer).name);
    for (NodeId node = 0; node < torus_.nodes(); ++node) {
      if (builder_.box(node, output.buffer).empty()) continue;
      const std::vector<TapStage>& own = stages[torus_.place_of(node)[axis]];
      for (const TapStage& stage : own) {
        const bool last = &stage == &own.back();
        Task& task =
            builder_.add_task(node, ConvolveOp{step, input.buffer, output.buffer, stage.taps, last}, stage.waits);
        task.follows_previous = &stage != &own.front();
        if (last) task.signals = output.ready.first;
      }
    }
  }

  /// The charge's exact sum takes the same three rounds, beside the terms.
  void remove_mean() {
    const Operand& charge = arrays_[kChargeArray];
    const Operand& potential = arrays_[kPotentialArray];
    const Buffer word{"sum of the block's charge", {1, 1, 1}, plan_.kernels->offset.total_bits};
    Operand sum = builder_.add_operand(word, Distribution(torus_.nodes(), Box{{}, word.size}));
    add_adder_stage("sum the charge", SumOp{charge.buffer, sum.buffer}, charge, sum);
    for (int axis : kAxes) sum = sum_along(builder_, sum, axis);
    add_adder_stage("remove the mean", OffsetOp{sum.buffer, potential.buffer}, sum, potential);
  }

  void add_adder_stage(const char* label, const Operation& operation, const Operand& input, const Operand& output) {
    builder_.add_stage(label, arrays_[kChargeArray].buffer, operation, input.ready,
                       [&](NodeId, Task& task) { task.signals = output.ready.first; });
  }

  const GridPhase& phase_;
  ProgramBuilder& builder_;
  const Plan& plan_;
  const Torus& torus_;
  std::vector<Operand> arrays_;                                ///< By ArrayId.
  std::map<std::tuple<ArrayId, int, bool>, Operand> gathers_;  ///< By input, axis, and whether for stencils.
};

}  // namespace

Operand schedule_convolutions(const GridPhase& phase, const Operand& charge) {
  return ConvolutionScheduler(phase, charge).run();
}

}  // namespace farsim
