#pragma once

// What step.whole adds to an evaluation: the near part on the machine, and periods of steps.

#include "evaluation/bit_verdict.hpp"
#include "evaluation/session.hpp"
#include "golden/near_part.hpp"
#include "runtime/import.hpp"

namespace farsim {

/// Part of resolve_for_machine(). Throws InfeasibleError for a system whose near part the machine cannot take.
void resolve_whole_step(Config& config, const System& system);

/// Throws InfeasibleError if the nodes cannot hold their atoms with the imported ones, or this computer their lists.
void require_room_for_imports(const Config& config, std::int64_t atoms, const Cell& cell);

NearPlan near_plan_for(const Config& config, const System& system);

/// Adds the near part's overflows to the result's bits and verdict.
void judge_near_part(const GoldenNearPart& golden, Result& result);

/// One frame's whole steps. The config must be resolved, and its lists serve any far part at that cutoff.
class WholeSteps {
 public:
  WholeSteps(const Config& config, const System& system);

  /// Times step.periods periods on the session's machine, without data. The results are those of the last, and an
  /// observer sees only that one.
  MachineResults time(MachineSession& session, const Plan& plan, const MachineConfig& machine,
                      std::span<const Atom> atoms, const MachineOptions& options) const;

  /// Loads one step that has the far part, for a run with data.
  void load_one_step(MachineSession& session) const;
  /// Compares the positions and near forces that such a run has left with the golden model's, and adds the outcome to
  /// the result's bits and verdict. Returns the machine's near part.
  EnergyAndForces check_near_part(const Device& device, Result& result) const;

 private:
  StepConfig step_;
  Torus torus_;
  Vec3 home_box_;
  NearPlan plan_;
  Imports imports_;
};

/// The digest of a whole step, from that of its far part.
std::string digest_with(const std::string& far_digest, std::span<const Record> near_forces);

}  // namespace farsim
