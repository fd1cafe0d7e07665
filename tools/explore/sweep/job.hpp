#pragma once

// What one of a sweep's processes does.

#include "sweep/folder.hpp"
#include "sweep/plan.hpp"

namespace farsim {

enum class JobKind {
  shortlist,  ///< Tune the method for the point's family.
  timing,     ///< Run the point timing-only.
  full,       ///< Run it with all checks, and store its errors for the points that share them.
  stand_in,   ///< Only store those errors, and leave its row as it is.
};

struct Job {
  JobKind kind;
  const Point* point;
};

struct JobOptions {
  int threads = 1;
  bool waits = false;  ///< For another process that is doing the same job.
};

/// Does the job, unless the folder has its result. Returns false if another process is at it.
/// A design that cannot work is a result. Throws for any other fault.
bool do_job(const SweepPlan& plan, const SweepFolder& folder, const Job& job, const JobOptions& options);

}  // namespace farsim
