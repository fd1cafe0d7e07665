#include "design/workshop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "sweep/process_pool.hpp"

namespace farsim {
namespace {

enum WorkerStatus { kDone = 0, kFault = 70, kBadInput, kCannotStore };

int status_of(const std::function<void()>& work) try {
  work();
  return kDone;
} catch (const std::bad_alloc&) {
  std::fputs("the search ran out of memory: lower -j", stderr);
  return kBadInput;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  if (dynamic_cast<const StorageError*>(&error) != nullptr) return kCannotStore;
  return dynamic_cast<const InputError*>(&error) != nullptr ? kBadInput : kFault;
}

void rethrow(const ProcessEnd& end) {
  if (end.status == kDone) return;
  if (end.status == kCannotStore) throw StorageError(end.output);
  if (end.status == kBadInput) throw InputError(end.output);
  if (end.status) throw CheckError(end.output);
  throw CheckError(fmt::format("a process of the search ended by signal {} ({})", end.signal, strsignal(end.signal)));
}

}  // namespace

Workshop::Workshop(const SweepFolder& folder, int jobs, SweepShare share, Progress progress)
    : folder_(folder), jobs_(jobs), share_(share), progress_(std::move(progress)) {
  folder.prepare();
  folder.make_subfolder("searches");
}

/// It first passes over what other processes are at, and then waits for that.
void Workshop::work_through(const std::vector<const Errand*>& errands, std::size_t first, int threads) const {
  const auto finish = [&](const Errand& errand) {
    if (!answer_of(errand)) folder_.store(Subfolder::searches, errand.key, stored_text(errand.work(threads)));
  };
  for (std::size_t i = 0; i < errands.size(); ++i) {
    const Errand& errand = *errands[(first + i) % errands.size()];
    if (const std::optional<Claim> claim = folder_.try_claim(errand.key)) finish(errand);
  }
  for (const Errand* errand : errands) {
    const Claim claim = folder_.claim(errand->key);
    finish(*errand);
  }
}

/// A process takes many errands, since a new one would spend much of a short simulation on getting its memory.
void Workshop::run_workers(const std::string& title, const std::vector<const Errand*>& errands) const {
  const std::size_t workers = std::min<std::size_t>(jobs_, errands.size());
  const int at_once = static_cast<int>(workers);
  const ProcessLimits limits{at_once, 1e9, memory_left() / at_once, jobs_ / at_once};
  ProcessWork work;
  work.count = workers;
  work.task = [&](std::size_t worker) {
    const std::size_t first = (share_.index * workers + worker) * errands.size() / (share_.count * workers);
    return status_of([&] { work_through(errands, first, limits.threads); });
  };
  work.ended = [](std::size_t, const ProcessEnd& end) { rethrow(end); };
  work.tick = [&] {
    const auto done = std::ranges::count_if(errands, [&](const Errand* one) { return answer_of(*one).has_value(); });
    progress_(title, static_cast<double>(done) / static_cast<double>(errands.size()));
  };
  run_processes(work, limits);
}

std::vector<Json> Workshop::run(const std::string& title, const std::vector<Errand>& errands) const {
  std::vector<const Errand*> missing;
  for (const Errand& errand : errands) {
    if (!answer_of(errand)) missing.push_back(&errand);
  }
  if (!missing.empty()) run_workers(title, missing);
  std::vector<Json> answers;
  for (const Errand& errand : errands) {
    std::optional<Json> answer = answer_of(errand);
    if (!answer) throw StorageError("cannot read back what was stored in " + folder_.path().string());
    answers.push_back(std::move(*answer));
  }
  return answers;
}

}  // namespace farsim
