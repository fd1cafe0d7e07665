#pragma once

// The half of tuning that knows no machine: which settings of a method meet an error.

#include <optional>
#include <string>
#include <vector>

#include "evaluation/accuracy.hpp"

namespace farsim {

struct Candidate {
  MethodConfig method;  ///< Resolved, with the layout left open.
  double error = 0;     ///< error.total, by the golden model, whose bits are the machine's.
};

/// For each solver and grid, the cheapest settings that meet the target. Some machine may be fastest with any of them.
struct Shortlist {
  double target = 0;
  std::vector<Candidate> candidates;
  /// With no candidates: the least error found, and a sentence that gives it and says what limits it.
  std::optional<Candidate> closest;
  std::string shortfall;
};

/// Searches the keys of method.name that the user did not set. Throws InfeasibleError if no setting can run at all.
Shortlist find_shortlist(const Config& config, double target, ReferenceForces& reference,
                         const Progress& progress = {});

/// All that a shortlist depends on, besides its target and the contents of the system's files: for a cache's key.
std::string shortlist_inputs(const Config& config);

/// As JSON with a format number, which reads back exactly.
std::string shortlist_text(const Shortlist& shortlist);
/// Throws InputError.
Shortlist parse_shortlist(const std::string& text);

}  // namespace farsim
