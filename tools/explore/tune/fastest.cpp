#include "tune/fastest.hpp"

#include <algorithm>
#include <exception>

#include "core/errors.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "runtime/layouts.hpp"
#include "tune/grid_work.hpp"
#include "tune/latency_bound.hpp"

namespace farsim {
namespace {

class CandidateTimer {
 public:
  CandidateTimer(const Config& config, const System& system)
      : config_(config), system_(system), bound_(config, system), best_{config, 0, Time::max(), 0} {}

  /// Times the candidate in each layout in which it might win.
  void add(const Candidate& candidate) {
    Config config = config_;
    config.method = candidate.method;
    unless_refused([&] {
      config = resolve_for_machine(config, system_);
      require_room_in_nodes(config, std::ssize(system_.charges));
      Trial trial = bound_.trial_of(config.method, grid_work(machine_method(config.method, system_)));
      if (bound_.of(trial) >= best_.total) return;
      const Plan plan = plan_for(config, system_);
      const std::vector<Atom> atoms = quantize_atoms(plan, system_.positions, system_.charges);
      for (const Layout layout : layouts_for(plan)) {
        trial.method.layout = layout;
        if (bound_.of(trial) < best_.total) unless_refused([&] { time(trial, candidate.error, plan, atoms); });
      }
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

  std::vector<Layout> layouts_for(const Plan& plan) const {
    if (config_.method.layout != Layout::automatic) return {config_.method.layout};
    std::vector<Layout> layouts = automatic_layouts(plan, config_.machine);
    if (!plan.uses_fft()) return layouts;
    for (const Layout merged : merged_layouts()) layouts.push_back(merged);
    return layouts;
  }

  void time(const Trial& trial, double error, const Plan& plan, std::span<const Atom> atoms) {
    MachineSession session(config_.machine, plan, trial.method.layout, atoms);
    MachineOptions options;
    options.timing_only = true;
    const RunRecord record = session.run(atoms, options).record;
    bound_.learn(trial, phase_times(session.schedule(), record)[static_cast<std::size_t>(Phase::grid)]);
    ++best_.timed_runs;
    if (std::pair(record.total, error) >= std::pair(best_.total, best_.error)) return;
    best_.config.method = trial.method;
    best_.error = error;
    best_.total = record.total;
  }

  const Config& config_;
  const System& system_;
  LatencyBound bound_;
  Choice best_;
  std::exception_ptr first_refusal_;
};

}  // namespace

Choice choose_fastest(const Config& config, const std::vector<Candidate>& candidates, const System& system,
                      const Progress& progress) {
  // The coarse grids are quick to simulate, and their times rule most of the fine ones out.
  std::vector<Candidate> in_order = candidates;
  std::stable_sort(in_order.begin(), in_order.end(), [](const Candidate& a, const Candidate& b) {
    return product(*a.method.grid) < product(*b.method.grid);
  });
  CandidateTimer timer(config, system);
  for (std::size_t i = 0; i < in_order.size(); ++i) {
    progress("timing the candidates", static_cast<double>(i) / static_cast<double>(in_order.size()));
    timer.add(in_order[i]);
  }
  return timer.winner();
}

}  // namespace farsim
