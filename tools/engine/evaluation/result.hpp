#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "cost/node_cost.hpp"
#include "evaluation/accuracy.hpp"
#include "program/run_record.hpp"
#include "runtime/lower_bound.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

struct SystemSummary {
  std::string description;
  std::int64_t atoms = 0;
  double net_charge = 0;
  std::int64_t excluded_pairs = 0;
  std::optional<Cell> cell;
};

SystemSummary facts_of(const System& system);

/// The worst that a run's checks found, in the words of a sweep's `status` column.
enum class Status { ok, inaccurate, overflow, mismatch };
inline constexpr std::array<const char*, 4> kStatusNames{"ok", "inaccurate", "overflow", "mismatch"};

struct Verdict {
  Status status = Status::ok;
  std::vector<std::string> failures;  ///< The worst first.
  std::vector<std::string> warnings;  ///< A warning does not change the status.

  void fail(Status kind, std::string message);
  const char* status_name() const { return kStatusNames[static_cast<std::size_t>(status)]; }
  /// The worst failure, or nothing.
  std::string reason() const { return failures.empty() ? "" : failures.front(); }
};

struct BitResults {
  std::int64_t words_compared = 0;
  std::int64_t mismatches = 0;
  std::int64_t overflows = 0;
  int spare_bits = 0;
  std::string digest;
};

/// How far one convolution's taps reach.
struct FilterReach {
  std::string input;
  std::string output;
  int axis = 0;
  int points = 0;
  bool of_stencil = false;
};

/// The near part's work in one step. The counts of atoms are means over the nodes.
struct StepResults {
  std::int64_t candidates = 0;
  std::int64_t pairs = 0;
  double imported_atoms = 0;
  double stored_atoms = 0;    ///< The tower of neutral territory, or the home box of half shell.
  double streamed_atoms = 0;  ///< The plate, or the home box with its half shell.
};

/// With step.whole, the record and the phases are those of one period.
struct MachineResults {
  RunRecord record;
  PhaseTimes phases{};
  LowerBound bound;
  Time bound_for_any_program{};
  std::vector<FilterReach> reaches;
  std::int64_t most_atoms_in_a_node = 0;
  std::optional<StepResults> step;

  /// The figure to beat: the time of the far part, or of the mean whole step.
  Time time() const { return record.total / record.steps; }
  Time grid_time() const { return phases[static_cast<std::size_t>(Phase::grid)]; }
};

struct SolvationResults {
  double energy = 0;
  int iterations = 0;
  double residual = 0;
  std::int64_t cells = 0;
};

struct WallSeconds {
  std::optional<double> machine;
  std::optional<double> golden;
  std::optional<double> reference;
  std::optional<double> layout_search;
};

/// One evaluation. What was not computed is empty.
struct Result {
  Config config;  ///< As resolved.
  SystemSummary system;
  std::optional<MachineResults> machine;
  std::optional<BitResults> bits;
  std::optional<Accuracy> accuracy;
  std::optional<double> estimated_error;  ///< Stands in for the accuracy after `farsim run --timing-only`.
  Verdict verdict;
  WallSeconds wall_seconds;
  std::optional<SolvationResults> solvation;

  /// The mean number of pairs within the cutoff in a node. Without step.whole they take no machine time.
  std::optional<double> near_pairs_per_node() const;
  /// The cost of one node. The result must come from the machine.
  NodeCost cost() const { return node_cost(config, machine->record); }
};

}  // namespace farsim
