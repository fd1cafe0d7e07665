// The grid phase in real space. An array stays in blocks; a filter gathers its input along its own axis, and filters
// that read one array along one axis share that round. The u-series is three such rounds, for all terms at once.
#pragma once

#include <optional>
#include <tuple>

#include "runtime/ring_gather.hpp"
#include "runtime/schedule_builder.hpp"

namespace farsim {

class ConvolutionScheduler {
 public:
  ConvolutionScheduler(ScheduleBuilder& schedule, const LayoutConfig& layout);

  // If the layout asks, these put the covers in place of the blocks along the axis of the first round, or of the last.
  // No other axis can fold: a filter rounds, so it must take whole sums.
  void fold_halo_sum(ArrayId charge, const Distribution& covers, Distribution& blocks) const;
  void fold_halo_copy(ArrayId potential, const Distribution& covers, Distribution& blocks) const;

  /// Gathers a mesh's charge once, if the layout is `local` and its filters reach no farther than the adjacent nodes.
  /// Call it before any of those filters is added.
  void begin_mesh(int mesh, ArrayId charge);
  void add(const ConvolutionStage& stage);
  /// Sums the input exactly, in rounds that run beside those of the convolutions.
  void add(const MeanStage& stage);

 private:
  /// A range of taps, and the counters of the gathered input that it needs beyond those of earlier batches.
  struct TapBatch {
    TapRange taps;
    CounterRange waits;
  };

  const ConvolutionKernel& kernel(const ConvolutionStage& stage) const {
    return plan_.kernels->convolutions[stage.kernel];
  }
  int ring(int axis) const { return torus_.size()[axis]; }
  std::vector<ConvolutionStage> readers_of(ArrayId array) const;
  std::optional<int> only_axis(ArrayId array, ArrayId ConvolutionStage::*end) const;
  std::optional<int> slicing_axis(ArrayId array) const;
  const HeldArray& held(ArrayId array);
  Interval inputs_of(const ConvolutionStage& stage, int axis, int place, int reach);
  std::vector<Interval> needs_of(const std::vector<ConvolutionStage>& readers, int axis);
  CountedBuffer gather(const HeldArray& source, int axis, const std::vector<ConvolutionStage>& readers, bool by_hops);
  CountedBuffer gather_for(const ConvolutionStage& stage);
  std::vector<TapBatch> batches_of(const ConvolutionStage& stage, int place, const CounterRange& ready);

  ScheduleBuilder& schedule_;
  ProgramBuilder& builder_;
  const Plan& plan_;
  const Torus& torus_;
  LayoutConfig layout_;
  std::map<ArrayId, HeldArray> held_;
  std::map<ArrayId, CountedBuffer> local_;  ///< The arrays of which each node has all that it reads.
  std::map<std::tuple<ArrayId, int, bool>, CountedBuffer> gathers_;  ///< By input, axis, and whether for stencils.
};

}  // namespace farsim
