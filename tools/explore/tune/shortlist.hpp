#pragma once

// The first half of tuning, which needs no machine: it finds the settings of a method that meet an error.

#include <optional>
#include <string>
#include <vector>

#include "evaluation/accuracy.hpp"

namespace farsim {

struct Candidate {
  MethodConfig method;  ///< Resolved, with the layout left open.
  double error = 0;     ///< error.total, by the golden model, whose bits are the machine's.
};

/// For each solver and grid, the cheapest settings that meet the target. Which is fastest depends on the machine.
struct Shortlist {
  double target = 0;
  std::vector<Candidate> candidates;
  /// If there are no candidates, these give the most accurate setting found, and a sentence on what limits it.
  std::optional<Candidate> closest;
  std::string shortfall;
};

/// The target less tune.margin: what the frames at hand must meet, so that others meet the target.
double error_goal(const Config& config, double target, const System& system);

/// Searches the keys of method.name that the user did not set. Throws InfeasibleError if no setting can run at all.
/// It gives up the margin, and a tune.max_energy_jump that the user did not set, where they put the target out of
/// reach.
///
/// A branch for the wide terms must suit the torus. It is tried for each of `tori`: by default the usual ones, so that
/// one shortlist serves every machine of a sweep.
Shortlist find_shortlist(const Config& config, double target, ReferenceForces& reference, const Progress& progress = {},
                         const std::vector<Int3>& tori = {{4, 4, 4}, {8, 8, 8}});

/// All that a shortlist depends on, besides its target and the contents of the system's files: for a cache's key.
std::string shortlist_inputs(const Config& config);

/// Writes the shortlist as JSON with a format number. parse_shortlist() reads it back exactly.
std::string shortlist_text(const Shortlist& shortlist);
/// Throws InputError.
Shortlist parse_shortlist(const std::string& text);

}  // namespace farsim
