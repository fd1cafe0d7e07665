#pragma once

#include <vector>

#include "golden/plan.hpp"
#include "runtime/partition.hpp"

namespace farsim {

/// Transforms of which each feeds the next, and the modes that matter in the arrays between them.
///
/// A z line whose gains are all zero comes back as zeros, and a transform takes the points that its input lacks for
/// zeros. So a schedule may leave such lines out, and keep the bits.
class FftChain {
 public:
  FftChain(const Plan& plan, const TransformStage& first);

  int steps() const { return static_cast<int>(stages_.size()); }
  const TransformStage& stage(int step) const { return stages_[step]; }
  const TransformKernel& kernel(int step) const { return plan_.kernels->transforms[stages_[step].kernel]; }
  int axis(int step) const { return kernel(step).axis; }

  /// Whether the array before a step has been transformed along the axis, and will be transformed back. The step after
  /// the last stands for the result.
  bool awaits_inverse(int step, int axis) const;
  /// The words of that array that matter: all, or for a spectrum, a box round the modes that have a gain.
  Box live_words(int step) const;
  /// The ky, round zero, that matter in the columns that have these words along x.
  Interval live_rows(const Interval& words) const;

 private:
  void measure_reaches(const TransformKernel& kernel);

  const Plan& plan_;
  std::vector<TransformStage> stages_;
  int rows_ = 1;
  std::vector<int> reaches_;  ///< By column, up to the last that has a gain: the largest |ky| that has one.
};

}  // namespace farsim
