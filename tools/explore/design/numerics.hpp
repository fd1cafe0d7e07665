#pragma once

// The parts of a design that decide its error: each system's method, and the widths that all share.

#include "design/trials.hpp"
#include "tune/shortlist.hpp"

namespace farsim {

/// Each function takes many chips, so that it can work on them at once.
class Numerics {
 public:
  /// Finds the settings of each solver that meet the error on each system, for branches that suit these tori.
  Numerics(const Workshop& workshop, const std::vector<Workload>& workloads, double error,
           const std::vector<std::vector<Int3>>& tori_by_system);
  /// The same for one chip's solver and tori, with each cutoff that is searched one step longer than the chip's.
  Numerics with_longer_cutoffs(const Chip& chip) const;

  /// The solvers that meet the error on every system. Throws CheckError, or InfeasibleError if none can run at all.
  std::vector<Solver> solvers() const;
  bool meets_error(Solver solver) const;
  const Shortlist& shortlist(Solver solver, std::size_t system) const { return shortlists_.at(solver)[system]; }

  /// Gives each system the method and layout that are fastest on that chip, by the chip's solver.
  void choose_methods(std::vector<Chip>& chips) const;
  /// Gives each chip the widths of least area with which all its methods meet the error.
  void choose_widths(std::vector<Chip>& chips) const;

 private:
  void find_shortlists(const std::vector<Solver>& solvers, const std::vector<double>& cutoffs,
                       const std::vector<std::vector<Int3>>& tori_by_system);
  Json search_shortlist(const Config& config, std::size_t system, const std::vector<Int3>& tori, int threads) const;
  Json search_widths(Chip chip, int threads) const;

  const Workshop& workshop_;
  const std::vector<Workload>& workloads_;
  double error_;
  std::map<Solver, std::vector<Shortlist>> shortlists_;
};

}  // namespace farsim
