#include "sweep/sweep.hpp"

#include <fmt/core.h>

#include <cstring>
#include <set>

#include "evaluation/stopwatch.hpp"
#include "sweep/csv.hpp"
#include "sweep/record.hpp"

namespace farsim {
namespace {

enum JobStatus { kDone = 0, kFault = 70, kOutOfMemory, kCannotStore, kBusy };

/// Any key will do, so long as every process takes the same one.
const Key kTableClaim(32, '0');

int status_of(const std::function<bool()>& job) {
  try {
    return job() ? kDone : kBusy;
  } catch (const std::bad_alloc&) {
    return kOutOfMemory;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return dynamic_cast<const StorageError*>(&error) ? kCannotStore : kFault;
  }
}

std::string cause_of(const ProcessEnd& end, const ProcessLimits& limits) {
  if (end.status == kFault) return end.output;
  if (end.status == kOutOfMemory)
    return fmt::format("out of memory at the limit of {} MiB: raise --memory-limit", limits.bytes >> 20);
  if (end.timed_out) return fmt::format("stopped at the time limit of {} s: raise --time-limit", limits.seconds);
  const std::string how = end.status ? fmt::format("with status {}", *end.status)
                                     : fmt::format("by signal {} ({})", end.signal, strsignal(end.signal));
  return "its process ended " + how + (end.output.empty() ? "" : ": " + end.output);
}

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

class Runner {
 public:
  Runner(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options)
      : plan_(plan), folder_(folder), options_(options), pending_(plan, folder, options.check_all, options.share) {}

  void run() {
    pending_.forget_failures();
    run_round("tunings", pending_.shortlists());
    std::vector<Job> jobs;
    for (const Job& job : pending_.points()) {
      const auto untuned = failed_tunings_.find(job.point->family);
      untuned == failed_tunings_.end() ? jobs.push_back(job) : record_failure(job, "while tuning: " + untuned->second);
    }
    run_round("points", jobs);
    run_round("checks", pending_.checks());
  }

  std::size_t points_run() const { return points_run_.size(); }

 private:
  /// Jobs that another sweep holds are put off, and waited for at the end.
  void run_round(const char* name, const std::vector<Job>& jobs) {
    const Stopwatch stopwatch;
    std::size_t done = 0;
    ProcessWork work;
    work.tick = [&] {
      const double share = static_cast<double>(done) / static_cast<double>(jobs.size());
      const std::string left =
          done == 0 ? "" : ", " + duration_text(stopwatch.seconds() * (1 - share) / share) + " left";
      options_.progress(fmt::format("{} of {} {}{}", done, jobs.size(), name, left), share);
    };
    JobOptions job_options;
    for (std::vector<Job> batch = jobs; !batch.empty(); job_options.waits = true) {
      std::vector<Job> put_off;
      job_options.threads = std::max(1, options_.limits.at_once / static_cast<int>(batch.size()));
      work.count = batch.size();
      work.task = [&](std::size_t i) {
        return status_of([&] { return do_job(plan_, folder_, batch[i], job_options); });
      };
      work.ended = [&](std::size_t i, const ProcessEnd& end) {
        if (end.status == kBusy) return put_off.push_back(batch[i]);
        conclude(batch[i], end);
        ++done;
      };
      run_processes(work, options_.limits);
      batch = put_off;
    }
  }

  void conclude(const Job& job, const ProcessEnd& end) {
    if (end.status == kCannotStore) throw StorageError(end.output);
    if (job.kind != JobKind::shortlist) points_run_.insert(job.point);
    if (end.status == kDone) return;
    const std::string cause = cause_of(end, options_.limits);
    if (job.kind == JobKind::shortlist) {
      failed_tunings_[job.point->family] = cause;
    } else {
      record_failure(job, cause);
    }
  }

  void record_failure(const Job& job, const std::string& cause) const {
    Record failure = record_without_result(kFailed, cause);
    failure.full = job.kind != JobKind::timing;
    store_record(folder_, Subfolder::failures, job.point->key, failure);
  }

  const SweepPlan& plan_;
  const SweepFolder& folder_;
  const SweepOptions& options_;
  PendingJobs pending_;
  std::map<Key, std::string> failed_tunings_;
  std::set<const Point*> points_run_;
};

}  // namespace

void begin_sweep(const SweepPlan& plan, const SweepFolder& folder) {
  folder.prepare();
  const Claim claim = folder.claim(kTableClaim);
  folder.store_manifest(manifest_of(plan));
}

SweepOutcome run_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options) {
  begin_sweep(plan, folder);
  SweepOutcome outcome;
  Runner runner(plan, folder, options);
  try {
    runner.run();
  } catch (const Interrupted& interruption) {
    outcome.stop_signal = interruption.signal;
  }
  outcome.points_run = runner.points_run();

  // Another sweep may have listed its own points since. The list and the table must be of the same one.
  const Json manifest = manifest_of(plan);
  const Claim claim = folder.claim(kTableClaim);
  outcome.table = collect_table(folder, manifest);
  folder.store_manifest(manifest);
  folder.store_file(folder.table_path(), csv_text(outcome.table));
  return outcome;
}

}  // namespace farsim
