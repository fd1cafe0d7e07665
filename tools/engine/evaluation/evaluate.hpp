#pragma once

// One evaluation from a config to a checked result: what `farsim run` and `farsim forces` do.

#include "evaluation/bit_verdict.hpp"
#include "evaluation/session.hpp"

namespace farsim {

class TraceFile;

struct RunOptions {
  MachineOptions machine;
  int threads = 1;  ///< For the machine, or 0 for one a core. A run that is not plain takes one.
  TraceFile* trace = nullptr;
  /// Called once the layout is chosen and before the run, to swap blocks in the machine.
  std::function<void(Machine&)> before_run;

  /// Whether nothing watches the machine or changes it.
  bool is_plain() const { return trace == nullptr && machine.observer == nullptr && !machine.fault && !before_run; }
};

/// Evaluates on the machine, and checks against the golden model and the reference unless the run is timing-only. A
/// failed check is in the result's verdict; a stall throws CheckError.
Result evaluate_on_machine(const Config& config, ReferenceForces& reference, const RunOptions& options = {});

/// Evaluates by the double-precision reference alone.
Result evaluate_reference(const Config& config, ReferenceForces& reference);

// The steps of evaluate_on_machine(), for a caller that keeps its session.

struct MachineForces {
  EnergyAndForces far;
  std::optional<EnergyAndForces> near;  ///< With step.whole.
};

/// Runs the far part, or the whole steps that result.config asks for, and fills in all but the result's accuracy.
/// Returns nothing for a timing-only run.
std::optional<MachineForces> run_in_session(MachineSession& session, const Plan& plan, std::span<const Atom> atoms,
                                            const System& system, const RunOptions& options, const GoldenRerun& rerun,
                                            Result& result);
/// The machine's near part takes the host's place, so that all errors count what it got wrong.
Accuracy measure_whole_step(ReferenceForces& reference, const MethodConfig& method, const MachineForces& machine);
MachineResults machine_results(const MachineSession& session, const MachineRun& run, const Plan& plan,
                               const MachineConfig& machine);
/// Runs the golden model, and fills in the result's bits and verdict.
void check_bits(const MachineSession& session, const MachineRun& run, const Plan& plan, std::span<const Atom> atoms,
                Result& result, const GoldenRerun& rerun = {});

}  // namespace farsim
