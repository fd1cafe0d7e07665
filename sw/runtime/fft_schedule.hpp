// The grid phase in k-space: before each transform, one round brings whole lines to the nodes that the layout names.
#pragma once

#include "runtime/draft.hpp"

namespace farsim {

class FftScheduler {
 public:
  FftScheduler(Draft& draft, Layout layout) : draft_(draft), layout_(layout) {}

  /// Sends the stage's output to the next transform's lines, or to blocks. Without either, it stays in place.
  void add(const TransformStage& stage);

 private:
  int axis_of(const TransformStage& stage) const { return draft_.plan.kernels->transforms[stage.kernel].axis; }
  Distribution line_words(int axis, ArrayId array) const;
  const Operand& add_lines_for(const TransformStage& stage);
  Stage round_before(const TransformStage& stage) const;

  Draft& draft_;
  Layout layout_;
  std::map<int, Operand> lines_;  ///< Each kernel's input.
};

}  // namespace farsim
