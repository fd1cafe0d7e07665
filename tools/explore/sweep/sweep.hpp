#pragma once

// Runs a sweep: the way into this layer, with table.hpp for what comes out.

#include "core/progress.hpp"
#include "sweep/pending_jobs.hpp"
#include "sweep/process_pool.hpp"
#include "sweep/table.hpp"

namespace farsim {

struct SweepOptions {
  ProcessLimits limits;
  bool check_all = false;
  Share share;
  Progress progress;
};

struct SweepOutcome {
  Table table;                 ///< As written to results.csv.
  std::size_t points_run = 0;  ///< By this call.
  int stop_signal = 0;         ///< That interrupted it, or 0.
};

/// Makes the folder and lists the plan's points in it.
void begin_sweep(const SweepPlan& plan, const SweepFolder& folder);

/// Runs what the folder lacks, and writes the table, also if it is interrupted. Throws StorageError.
SweepOutcome run_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options);

}  // namespace farsim
