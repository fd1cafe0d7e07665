// The grid phase in k-space: before each transform, one round brings its lines to the nodes that the layout names,
// unless they are there already.
#pragma once

#include "runtime/exchange.hpp"
#include "runtime/fft_layouts.hpp"
#include "runtime/schedule_builder.hpp"

namespace farsim {

class FftScheduler {
 public:
  FftScheduler(ScheduleBuilder& schedule, const LayoutConfig& layout);

  /// These put covers in place of an array's `blocks`, along the axes on which the FFT's rounds do the halo's work.
  /// They leave an array alone that the FFT shares with another solver.
  void fold_halo_sum(ArrayId charge, const Distribution& covers, Distribution& blocks) const;
  void fold_halo_copy(ArrayId potential, const Distribution& covers, Distribution& blocks) const;

  /// Adds a whole chain of transforms with its first. The result goes to blocks if the array has any.
  void add(const TransformStage& stage);

 private:
  std::vector<TransformBoxes> boxes_for(const FftChain& chain) const;
  Exchange round_into(const FftChain& chain, int step, const Distribution& lines);
  /// Returns the buffer that holds the step's output, in the boxes that are wanted `next`.
  CountedBuffer add_step(const FftChain& chain, int step, const CountedBuffer& input, const Distribution& output,
                         const Distribution& next);
  std::vector<Exchange::Source> add_parts(const TransformStage& stage, BufferId input, const Distribution& output);

  ScheduleBuilder& schedule_;
  LayoutConfig layout_;
};

}  // namespace farsim
