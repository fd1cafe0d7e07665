#include "sweep/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <set>

#include "core/host_memory.hpp"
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
  /// Where there are fewer jobs than may run at once, each gets more threads and memory.
  ProcessLimits limits_for(std::size_t jobs) const {
    const int at_once = static_cast<int>(std::min<std::size_t>(options_.jobs, jobs));
    return {at_once, options_.time_limit, options_.memory_limit.value_or(memory_left() / at_once),
            options_.jobs / at_once};
  }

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
      const ProcessLimits limits = limits_for(batch.size());
      job_options.threads = limits.threads;
      work.count = batch.size();
      work.task = [&](std::size_t i) {
        return status_of([&] { return do_job(plan_, folder_, batch[i], job_options); });
      };
      work.ended = [&](std::size_t i, const ProcessEnd& end) {
        if (end.status == kBusy) return put_off.push_back(batch[i]);
        conclude(batch[i], end, limits);
        ++done;
      };
      run_processes(work, limits);
      batch = put_off;
    }
  }

  void conclude(const Job& job, const ProcessEnd& end, const ProcessLimits& limits) {
    if (end.status == kCannotStore) throw StorageError(end.output);
    if (job.kind != JobKind::shortlist) points_run_.insert(job.point);
    if (end.status == kDone) return;
    const std::string cause = cause_of(end, limits);
    if (job.kind == JobKind::shortlist) {
      failed_tunings_[job.point->family] = cause;
    } else {
      record_failure(job, cause);
    }
  }

  void record_failure(const Job& job, const std::string& cause) const {
    PointRecord failure = record_without_result(kFailed, cause);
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

/// The claim keeps an old table from replacing a newer one, but some file systems grant it to all. So whoever finds,
/// after writing, that the sweep was finished meanwhile writes again.
Table store_table(const SweepFolder& folder, const Json& manifest, const PendingJobs& pending) {
  for (std::string stored;;) {
    const SweepFolder::Listing before = folder.listing();
    Table table = collect_table(folder, manifest);
    std::string text = csv_text(table);
    if (text == stored) return table;
    // Another sweep may have listed its own points since. The list and the table must be of the same one.
    if (!folder.has_manifest(manifest)) folder.store_manifest(manifest);
    folder.store_file(folder.table_path(), text);
    if (folder.listing() == before || !pending.all_finished()) return table;
    stored = std::move(text);
  }
}

Table rows_of(const SweepShare& share, const SweepFolder& folder, Json manifest) {
  Json own = Json::array();
  for (std::size_t index = 0; index < manifest["points"].size(); ++index) {
    if (share.holds(index)) own.push_back(manifest["points"][index]);
  }
  manifest["points"] = std::move(own);
  return collect_table(folder, manifest);
}

std::size_t count_unfinished(const SweepPlan& plan, const SweepFolder::Listing& files) {
  return std::count_if(plan.points().begin(), plan.points().end(), [&](const Point& point) {
    return point.refusal.empty() && !files.contains({Subfolder::points, point.key}) &&
           !files.contains({Subfolder::failures, point.key});
  });
}

}  // namespace

void begin_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepShare& share) {
  folder.prepare();
  PendingJobs(plan, folder, false, share).forget_failures();
  const Json manifest = manifest_of(plan);
  if (folder.has_manifest(manifest)) return;
  const Claim claim = folder.claim(kTableClaim);
  folder.store_manifest(manifest);
}

SweepOutcome end_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options) {
  const PendingJobs pending(plan, folder, options.check_all);
  bool finished = false;  // Slow to find out, so it is kept.
  const auto table_is_due = [&] {
    if (options.share.count == 1 || !std::filesystem::exists(folder.table_path())) return true;
    if (folder.table_is_current()) return false;
    finished = finished || pending.all_finished();
    return finished;
  };
  const std::size_t points = plan.points().size();
  if (table_is_due()) {
    const Claim claim = folder.claim(kTableClaim);
    if (table_is_due()) {  // Another share may have written it while this one waited.
      Table table = store_table(folder, manifest_of(plan), pending);
      const std::size_t unfinished = table.unfinished;
      return {std::move(table), points, unfinished};
    }
  }
  return {rows_of(options.share, folder, manifest_of(plan)), points, count_unfinished(plan, folder.listing())};
}

SweepOutcome run_sweep(const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options) {
  begin_sweep(plan, folder, options.share);
  Runner runner(plan, folder, options);
  int stop_signal = 0;
  try {
    runner.run();
  } catch (const Interrupted& interruption) {
    stop_signal = interruption.signal;
  }
  SweepOutcome outcome = end_sweep(plan, folder, options);
  outcome.points_run = runner.points_run();
  outcome.stop_signal = stop_signal;
  return outcome;
}

}  // namespace farsim
