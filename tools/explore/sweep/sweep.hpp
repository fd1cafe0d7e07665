#pragma once

// Runs a sweep: the way into this layer, with table.hpp for what comes out.

#include "core/progress.hpp"
#include "sweep/pending_jobs.hpp"
#include "sweep/process_pool.hpp"
#include "sweep/table.hpp"

namespace farsim {

struct SweepOptions {
  int jobs = 1;  ///< Points at a time.
  double time_limit = 3600;
  std::optional<std::int64_t> memory_limit;  ///< In bytes. Without one, the points that run at once share all memory.
  bool check_all = false;
  SweepShare share;
  Progress progress;
};

struct SweepOutcome {
  Table table;             ///< As written to results.csv. A share that leaves that file alone has only its own rows.
  std::size_t points = 0;  ///< Of all shares.
  std::size_t unfinished = 0;  ///< Of all shares.
  std::size_t points_run = 0;  ///< By this call.
  int stop_signal = 0;         ///< That interrupted it, or 0.
};

/// Makes the folder and lists the plan's points in it. The share's failed points count as unfinished again.
void begin_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepShare& share);

/// Writes the table of the points so far. With thousands of points that takes seconds, so of the shares only the first
/// and the last to finish do it.
SweepOutcome end_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options);

/// Begins, runs what the folder lacks, and ends, also if it is interrupted. All three throw StorageError.
SweepOutcome run_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options);

}  // namespace farsim
