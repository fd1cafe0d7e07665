#pragma once

#include "evaluation/accuracy.hpp"
#include "tune/widths_search.hpp"

namespace farsim {

struct RoundedForces {
  std::vector<Vec3> forces;
  int spare_bits = 0;  ///< Negative after an overflow.
};

/// The far part by the golden model, at the widths of a resolved config.
RoundedForces rounded_far_forces(const Config& config, const System& system);

/// The error.arithmetic that a run on one frame would report, for any widths. It asks the golden model, whose bits are
/// the machine's.
class WidthsEvaluator {
 public:
  /// Throws InfeasibleError if the machine cannot run the method.
  WidthsEvaluator(const Config& config, System frame, const WorkOptions& options);
  WidthsEvaluator(const WidthsEvaluator&) = delete;
  WidthsEvaluator& operator=(const WidthsEvaluator&) = delete;

  /// Throws InfeasibleError if the frame's forces vanish.
  WidthsTrial measure(const PrecisionConfig& widths);
  ReferenceForces& reference() { return reference_; }
  int evaluations() const { return static_cast<int>(known_.size()); }

 private:
  System system_;
  ReferenceForces reference_;
  Config config_;
  std::vector<Vec3> far_forces_;  ///< In double.
  std::vector<WidthsTrial> known_;
};

}  // namespace farsim
