#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "core/progress.hpp"
#include "sweep/pending_jobs.hpp"

namespace farsim {

/// A piece of a search. Its key names all that its answer depends on.
struct Errand {
  Key key;
  std::function<Json(int threads)> work;  ///< Runs in another process, and returns an object.
};

/// Runs a search's errands, and keeps their answers in a sweep's folder.
///
/// The search depends on nothing but those answers. So it resumes by starting again, and any number of processes share
/// it by each going through all of it: they take whichever errands of a batch are left.
class Workshop {
 public:
  Workshop(const SweepFolder& folder, int jobs, SweepShare share, Progress progress);

  const SweepFolder& folder() const { return folder_; }
  int jobs() const { return jobs_; }

  /// Throws Interrupted, StorageError, and what an errand throws.
  std::vector<Json> run(const std::string& title, const std::vector<Errand>& errands) const;

 private:
  void work_through(const std::vector<const Errand*>& errands, std::size_t first, int threads) const;
  void run_workers(const std::string& title, const std::vector<const Errand*>& errands) const;
  std::optional<Json> answer_of(const Errand& errand) const { return folder_.json(Subfolder::searches, errand.key); }

  const SweepFolder& folder_;
  int jobs_;
  SweepShare share_;
  Progress progress_;
};

}  // namespace farsim
