// The grid phase in real space. Every array stays in blocks; a filter gathers its input along its own axis, and filters
// that read one array along one axis share that round. The u-series is three such rounds, for all terms at once.
#pragma once

#include <tuple>

#include "runtime/schedule_builder.hpp"

namespace farsim {

class ConvolutionScheduler {
 public:
  ConvolutionScheduler(ScheduleBuilder& schedule, Layout layout);

  void add(const ConvolutionStage& stage);
  /// Sums the input exactly, in three rounds that run beside those of the convolutions.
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
  Interval inputs_of(const ConvolutionStage& stage, int axis, int place, int reach) const;
  std::vector<Interval> needs_of(const std::vector<ConvolutionStage>& readers, int axis) const;
  CountedBuffer gather(const CountedBuffer& source, int axis, const std::vector<ConvolutionStage>& readers,
                       bool by_hops);
  CountedBuffer gather_for(const ConvolutionStage& stage);
  std::vector<TapBatch> batches_of(const ConvolutionStage& stage, int place, const CounterRange& ready) const;

  ScheduleBuilder& schedule_;
  ProgramBuilder& builder_;
  const Plan& plan_;
  const Torus& torus_;
  bool streams_;
  std::map<std::tuple<ArrayId, int, bool>, CountedBuffer> gathers_;  ///< By input, axis, and whether for stencils.
};

}  // namespace farsim
