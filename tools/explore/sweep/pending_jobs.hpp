#pragma once

#include <vector>

#include "sweep/job.hpp"

namespace farsim {

/// The part of a sweep that one task of a job array runs: every count-th point.
struct SweepShare {
  std::size_t index = 0;
  std::size_t count = 1;

  bool holds(std::size_t point) const { return point % count == index; }
};

/// Which jobs a sweep still needs, from what its folder holds. The three lists are to be run in turn.
///
/// Of the points that share their errors, the first that can run is checked in full. That rule knows nothing of time,
/// so the table comes out the same however the work was broken up.
class PendingJobs {
 public:
  PendingJobs(const SweepPlan& plan, const SweepFolder& folder, bool check_all, const SweepShare& share = {})
      : plan_(plan), folder_(folder), check_all_(check_all), share_(share) {}

  /// So that the share's failed points are tried again.
  void forget_failures() const;

  std::vector<Job> shortlists() const;
  /// The share's points that are not finished. Of points that are the same design, only the first.
  std::vector<Job> points() const;
  /// Full runs for the errors that are still missing: tuning had not yet chosen the method, or the first point did not
  /// run. Empty while any share is unfinished.
  std::vector<Job> checks() const;
  /// Whether every share has finished or failed all its points.
  bool all_finished() const;

 private:
  bool errors_are_settled(const Key& errors) const;

  const SweepPlan& plan_;
  const SweepFolder& folder_;
  bool check_all_;
  SweepShare share_;
};

}  // namespace farsim
