#pragma once

#include <utility>

#include <functional>
#include <memory>
#include <optional>

#include "config/config.hpp"
#include "core/parallel.hpp"
#include "core/system.hpp"
#include "runtime/placement.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

class Machine;

/// The config with the method's derived values filled in. Throws InfeasibleError if the machine cannot run it, as far
/// as that shows without building anything.
Config resolve_for_machine(const Config& config, const System& system);

inline Config with_layout(Config config, const LayoutConfig& layout) {
  config.method.layout = layout;
  return config;
}

/// Takes a config from resolve_for_machine(). Refuses a run that would exceed this computer's memory.
Plan plan_for(const Config& config, const System& system);

struct MachineOptions {
  bool timing_only = false;
  RunObserver* observer = nullptr;
  std::optional<PacketFault> fault;
  Progress progress;
};

struct MachineRun {
  Placement placement;
  RunRecord record;
  std::vector<AtomResult> results;  ///< In the input's order; empty in a timing-only run.
  double seconds = 0;               ///< Of the host.
};

/// A plan on a machine, ready for any number of evaluations with new positions.
class MachineSession {
 public:
  /// For Layout::automatic, it takes the fastest of promising_layouts() with these atoms.
  MachineSession(const MachineConfig& machine, const Plan& plan, const LayoutConfig& layout,
                 std::span<const Atom> atoms, const WorkOptions& work = {1, {}});
  ~MachineSession();

  MachineRun run(std::span<const Atom> atoms, const MachineOptions& options = {});
  /// The timing-only run by which the layout was chosen, if one was needed. It is given out once.
  std::optional<MachineRun> take_deciding_run() { return std::exchange(deciding_run_, std::nullopt); }

  /// From now on, runs take this program of whole steps, which calls the schedule's.
  void load_steps(std::shared_ptr<const Program> program);
  /// Runs a plan without atoms on the whole grid `input`, which may be null in a timing-only run.
  RunRecord transform(const Subgrid* input, const MachineOptions& options = {});

  /// Times each of several layouts with these atoms, and loads the fastest that fits the memory.
  void choose_among(const std::vector<LayoutConfig>& layouts, std::span<const Atom> atoms,
                    const Progress& progress = {});

  const LayoutConfig& layout() const { return layout_; }
  const Schedule& schedule() const { return schedule_; }
  Machine& machine() { return *machine_; }
  const Device& device() const;
  /// Host time spent on choosing the layout.
  double search_seconds() const { return search_seconds_; }

 private:
  void load(const LayoutConfig& layout, Schedule schedule);
  RunRequest request_for(const MachineOptions& options) const;

  const Plan& plan_;
  Torus torus_;
  std::unique_ptr<Machine> machine_;
  LayoutConfig layout_;
  Schedule schedule_;
  std::optional<MachineRun> deciding_run_;
  double search_seconds_ = 0;
};

}  // namespace farsim
