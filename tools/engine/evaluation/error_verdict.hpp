#pragma once

#include "evaluation/result.hpp"

namespace farsim {

/// Fails the verdict for each error above its `check.max_*` key. If the exact forces vanish, it checks the energy's
/// error instead. If the exact energy vanishes too, it warns that the limit could not be checked.
void check_error_limits(const Errors& errors, const CheckConfig& limits, Verdict& verdict);

/// Warns of an error above 10%, with its largest part and the keys to change.
void warn_of_large_error(const Errors& errors, const Config& config, Verdict& verdict);

/// Warns of terms that the plan left out.
void warn_of_plan(const Plan& plan, Verdict& verdict);

}  // namespace farsim
