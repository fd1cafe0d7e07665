#include "tune/fastest.hpp"

#include <algorithm>
#include <exception>

#include "core/errors.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "runtime/layouts.hpp"
#include "tune/latency_bound.hpp"

namespace farsim {
namespace {

class CandidateTimer {
 public:
  CandidateTimer(const Config& config, const System& system, Layouts layouts)
      : config_(config), system_(system), layouts_(layouts), bound_(config, system), best_{config, 0, Time::max(), 0} {}

  /// Times the candidate if it might win.
  void add(const Candidate& candidate) {
    Config config = config_;
    config.method = candidate.method;
    config.method.layout = config_.method.layout;
    unless_refused([&] {
      config = resolve_for_machine(config, system_);
      require_room_in_nodes(config, std::ssize(system_.charges));
      const Trial trial = bound_.trial_of(config.method, machine_method(config.method, system_));
      if (bound_.of(trial) >= best_.total) return;
      const Plan plan = plan_for(config, system_);
      const std::vector<Atom> atoms = quantize_atoms(plan, system_.positions, system_.charges);
      time(trial, candidate.error, plan, atoms);
    });
  }

  Choice winner() const {
    if (best_.timed_runs == 0) std::rethrow_exception(first_refusal_);
    return best_;
  }

 private:
  /// Skips an attempt that is refused: the machine may lack a radix or the memory for one candidate, and run another.
  void unless_refused(const std::function<void()>& attempt) {
    try {
      attempt();
    } catch (const InfeasibleError&) {
      if (!first_refusal_) first_refusal_ = std::current_exception();
    }
  }

  void time(const Trial& trial, double error, const Plan& plan, std::span<const Atom> atoms) {
    const std::vector<LayoutConfig> layouts =
        layouts_ == Layouts::classic ? classic_layouts(plan, config_.machine) : std::vector{trial.method.layout};
    MachineSession session(config_.machine, plan, layouts.front(), atoms);
    if (layouts.size() > 1) session.choose_among(layouts, atoms);
    MachineOptions options;
    options.timing_only = true;
    const std::optional<MachineRun> deciding = session.take_deciding_run();
    const RunRecord record = deciding ? deciding->record : session.run(atoms, options).record;
    bound_.learn(trial, phase_times(session.schedule(), record));
    ++best_.timed_runs;
    if (std::pair(record.total, error) >= std::pair(best_.total, best_.error)) return;
    best_.config.method = trial.method;
    best_.config.method.layout = session.layout();
    best_.error = error;
    best_.total = record.total;
  }

  const Config& config_;
  const System& system_;
  Layouts layouts_;
  LatencyBound bound_;
  Choice best_;
  std::exception_ptr first_refusal_;
};

}  // namespace

Choice choose_fastest(const Config& config, const std::vector<Candidate>& candidates, const System& system,
                      const Progress& progress, Layouts layouts) {
  // The coarse grids are quick to simulate, and their times rule most of the fine ones out.
  std::vector<Candidate> in_order = candidates;
  std::stable_sort(in_order.begin(), in_order.end(), [](const Candidate& a, const Candidate& b) {
    return product(*a.method.grid) < product(*b.method.grid);
  });
  CandidateTimer timer(config, system, layouts);
  for (std::size_t i = 0; i < in_order.size(); ++i) {
    progress("timing the candidates", static_cast<double>(i) / static_cast<double>(in_order.size()));
    timer.add(in_order[i]);
  }
  return timer.winner();
}

}  // namespace farsim
