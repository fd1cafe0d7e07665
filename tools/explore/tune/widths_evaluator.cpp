#include "tune/widths_evaluator.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"

namespace farsim {

RoundedForces rounded_far_forces(const Config& config, const System& system) {
  const Plan plan = plan_for(config, system);
  const GoldenResult golden = run_golden(plan, quantize_atoms(plan, system.positions, system.charges));
  const RangeReport* overflow = golden.first_overflow();
  return {to_physical(plan, golden.atoms).forces, overflow ? std::min(-1, overflow->spare_bits) : golden.spare_bits()};
}

WidthsEvaluator::WidthsEvaluator(const Config& config, System frame, const WorkOptions& options)
    : system_(std::move(frame)), reference_(system_, options), config_(resolve_for_machine(config, system_)) {
  plan_for(config_, system_);  // Refuses a method that the machine lacks before any long work.
  far_forces_ = far_part(config_.method, system_, options).forces;
}

WidthsTrial WidthsEvaluator::measure(const PrecisionConfig& widths) {
  for (const WidthsTrial& trial : known_) {
    if (std::ranges::all_of(kWidthKeys,
                            [&](const WidthKey& key) { return trial.widths.*key.width == widths.*key.width; }))
      return trial;
  }
  config_.precision = widths;
  const RoundedForces rounded = rounded_far_forces(config_, system_);
  const std::optional<double> error = reference_.error_between(rounded.forces, far_forces_);
  if (!error)
    throw InfeasibleError("the exact forces vanish, so no error can be measured against them: use another system");
  known_.push_back({widths, *error, rounded.spare_bits});
  return known_.back();
}

}  // namespace farsim
