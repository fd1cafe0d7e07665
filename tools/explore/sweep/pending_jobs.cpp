#include "sweep/pending_jobs.hpp"

#include <algorithm>
#include <set>

#include "sweep/record.hpp"

namespace farsim {

bool PendingJobs::errors_are_settled(const Key& errors) const {
  const std::optional<PointRecord> stored = load_record(folder_, Subfolder::errors, errors);
  return stored && !stored->stand_in;
}

void PendingJobs::forget_failures() const {
  for (std::size_t index = 0; index < plan_.points().size(); ++index) {
    const Point& point = plan_.points()[index];
    if (share_.holds(index) && point.refusal.empty()) folder_.remove(Subfolder::failures, point.key);
  }
}

std::vector<Job> PendingJobs::shortlists() const {
  std::vector<Job> jobs;
  std::set<Key> seen;
  for (const Job& job : points()) {
    const Point& point = *job.point;
    if (point.tuned && seen.insert(point.family).second && !folder_.json(Subfolder::shortlists, point.family))
      jobs.push_back({JobKind::shortlist, &point});
  }
  return jobs;
}

std::vector<Job> PendingJobs::points() const {
  std::vector<Job> jobs;
  std::set<Key> seen, led;
  for (std::size_t index = 0; index < plan_.points().size(); ++index) {
    const Point& point = plan_.points()[index];
    if (!point.refusal.empty() || !seen.insert(point.key).second) continue;
    if (!share_.holds(index) && (point.tuned || led.contains(point.family))) continue;
    const std::optional<PointRecord> record = load_record(folder_, Subfolder::points, point.key);
    if (record && record->errors.empty()) continue;
    const bool leads = !point.tuned && led.insert(point.family).second;
    if (!share_.holds(index) || (record && (record->full || !check_all_))) continue;
    const bool full = check_all_ || (leads && !errors_are_settled(point.family));
    jobs.push_back({full ? JobKind::full : JobKind::timing, &point});
  }
  return jobs;
}

bool PendingJobs::all_finished() const {
  return std::all_of(plan_.points().begin(), plan_.points().end(), [&](const Point& point) {
    if (!point.refusal.empty()) return true;
    const std::optional<PointRecord> record = outcome_of(folder_, point.key);
    return record && (!check_all_ || record->full || record->errors.empty());
  });
}

std::vector<Job> PendingJobs::checks() const {
  std::vector<Job> jobs;
  std::set<Key> seen, families_with_failures;
  for (const Point& point : plan_.points()) {
    if (!point.refusal.empty()) continue;
    const std::optional<PointRecord> record = outcome_of(folder_, point.key);
    if (!record) return {};
    if (record->status == kFailed) families_with_failures.insert(point.family);
    const bool can_measure = record->full ? record->gives_errors() : !record->errors.empty();
    if (!can_measure || !seen.insert(record->errors).second || errors_are_settled(record->errors)) continue;
    if (record->full) {
      store_record(folder_, Subfolder::errors, record->errors, *record);  // It was killed between its two files.
    } else if (!families_with_failures.contains(point.family)) {
      jobs.push_back({JobKind::full, &point});
    } else if (!load_record(folder_, Subfolder::errors, record->errors)) {
      jobs.push_back({JobKind::stand_in, &point});
    }
  }
  return jobs;
}

}  // namespace farsim
