// The grid phase in k-space: before each transform, one round brings whole lines to the nodes that the layout names.
#pragma once

#include "runtime/schedule_builder.hpp"

namespace farsim {

class FftScheduler {
 public:
  FftScheduler(ScheduleBuilder& schedule, Layout layout) : schedule_(schedule), layout_(layout) {}

  /// Sends the stage's output to the next transform's lines, or to blocks. Without either, it stays in place.
  void add(const TransformStage& stage);

 private:
  int axis_of(const TransformStage& stage) const { return schedule_.plan.kernels->transforms[stage.kernel].axis; }
  Distribution line_words(int axis, ArrayId array) const;
  const CountedBuffer& add_lines_for(const TransformStage& stage);
  Stage round_before(const TransformStage& stage) const;

  ScheduleBuilder& schedule_;
  Layout layout_;
  std::map<int, CountedBuffer> lines_;  ///< Each kernel's input.
};

}  // namespace farsim
