#pragma once

// What `farsim sweep` prints: as JSON, and the same as text.

#include "sweep/sweep.hpp"

namespace farsim {

Json dry_run_summary(const SweepPlan& plan, const std::optional<SweepFolder>& folder, const SweepOptions& options);
std::string dry_run_text(const Json& summary);

Json sweep_summary(const SweepOutcome& outcome, const SweepFolder& folder);
std::vector<std::string> sweep_warnings(const Json& summary);
std::string sweep_text(const Json& summary);

}  // namespace farsim
