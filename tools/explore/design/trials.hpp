#pragma once

// Simulating chips on the systems that they must serve.

#include <limits>

#include "design/chip.hpp"
#include "design/workshop.hpp"
#include "evaluation/evaluate.hpp"

namespace farsim {

/// A system, and the user's config for it.
struct Workload {
  Config config;
  System system;
  Key key;  ///< Its system_key().
};

struct Figures {
  double ns = std::numeric_limits<double>::infinity();  ///< The geometric mean over the systems.
  double mm2 = std::numeric_limits<double>::infinity();
  double watts = std::numeric_limits<double>::infinity();  ///< The most that any system draws.
};

struct ChipTrial : Figures {
  Chip chip;            ///< With the units and the memory that its runs needed.
  std::string refusal;  ///< Why it cannot run, if it cannot.
};

/// Each run becomes a point of the folder, so that its report shows all that was tried.
class Trials {
 public:
  Trials(const Workshop& workshop, const std::vector<Workload>& workloads)
      : workshop_(workshop), workloads_(workloads) {}

  /// Timing-only.
  std::vector<ChipTrial> run(const std::string& title, const std::vector<Chip>& chips);
  /// A run with data and all checks on each system.
  std::vector<Result> check(const Chip& chip, const Progress& progress);

  std::size_t count() const { return points_.size(); }
  /// Lists the points in the folder, as a sweep does. The choice is the chip that was checked.
  void store_table(const std::string& verdict) const;

 private:
  Json simulate(Chip chip) const;
  Key store(const Result& result, std::size_t system) const;
  /// Returns the design's number, counted from 1.
  std::size_t list(const std::vector<Key>& points);

  const Workshop& workshop_;
  const std::vector<Workload>& workloads_;
  std::vector<std::vector<Key>> points_;  ///< By design, then by system.
  std::size_t checked_ = 0;
};

/// Names work that depends on these configs, one for each system, on which of their keys the user set, and on `more`.
Key errand_key(const std::string& more, const std::vector<Workload>& workloads, const std::vector<Config>& configs);

}  // namespace farsim
