#include "sweep/job.hpp"

#include "core/errors.hpp"
#include "evaluation/evaluate.hpp"
#include "sweep/record.hpp"
#include "sweep/stored_answers.hpp"
#include "tune/fastest.hpp"

namespace farsim {
namespace {

class Worker {
 public:
  Worker(const SweepPlan& plan, const SweepFolder& folder, const Point& point, int threads)
      : folder_(folder),
        point_(point),
        threads_(threads),
        config_(plan.config_of(point)),
        input_(plan.inputs()[point.input]),
        system_(input_.system()),
        answers_(folder, input_.key, system_->atoms()),
        reference_(*system_, {threads, {}}, &answers_) {}

  /// With no candidates and no closest one, nothing can run, and the shortfall says why.
  Shortlist shortlist() {
    if (std::optional<Shortlist> stored = stored_shortlist()) return *stored;
    Shortlist found;
    try {
      found = find_shortlist(config_, *config_.sweep.error, reference_);
    } catch (const InfeasibleError& error) {
      found.shortfall = error.what();
    }
    folder_.store(Subfolder::shortlists, point_.family, shortlist_text(found));
    return found;
  }

  void run(JobKind kind) {
    const std::optional<PointRecord> earlier = load_record(folder_, Subfolder::points, point_.key);
    if (earlier && (kind == JobKind::timing || earlier->full || earlier->errors.empty())) return;
    PointRecord record = evaluate(kind != JobKind::timing, earlier);
    if (kind != JobKind::stand_in || !record.gives_errors())
      store_record(folder_, Subfolder::points, point_.key, record);
    record.stand_in = kind == JobKind::stand_in;
    if (record.gives_errors()) store_record(folder_, Subfolder::errors, record.errors, record);
  }

 private:
  std::optional<Shortlist> stored_shortlist() const try {
    const std::optional<std::string> text = folder_.text(Subfolder::shortlists, point_.family);
    return text ? std::optional(parse_shortlist(*text)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }

  PointRecord evaluate(bool full, const std::optional<PointRecord>& earlier) try {
    Config config = config_;
    if (earlier) {
      apply_toml(config, earlier->method, "a stored point");
    } else if (point_.tuned) {
      const Shortlist found = shortlist();
      if (found.candidates.empty())
        return record_without_result(found.closest ? "inaccurate" : kInfeasible, found.shortfall);
      config = choose_fastest(config, found.candidates, *system_).config;
    }
    RunOptions options;
    options.threads = threads_;
    options.machine.timing_only = !full;
    return record_of(evaluate_on_machine(config, reference_, options), input_.key);
  } catch (const InfeasibleError& error) {
    return record_without_result(kInfeasible, error.what());
  }

  const SweepFolder& folder_;
  const Point& point_;
  int threads_;
  Config config_;
  const SweepInput& input_;
  std::shared_ptr<const System> system_;
  StoredAnswers answers_;
  ReferenceForces reference_;
};

}  // namespace

bool do_job(const SweepPlan& plan, const SweepFolder& folder, const Job& job, const JobOptions& options) {
  const auto work = [&] {
    Worker worker(plan, folder, *job.point, options.threads);
    job.kind == JobKind::shortlist ? static_cast<void>(worker.shortlist()) : worker.run(job.kind);
    return true;
  };
  const Key& key = job.kind == JobKind::shortlist ? job.point->family : job.point->key;
  if (options.waits) {
    const Claim claim = folder.claim(key);
    return work();
  }
  const std::optional<Claim> claim = folder.try_claim(key);
  return claim && work();
}

}  // namespace farsim
