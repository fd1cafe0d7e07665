#include <fmt/core.h>

#include "cli/cluster_options.hpp"
#include "cli/shared_options.hpp"
#include "cli/sweep_summary.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "sweep/slurm.hpp"
#include "sweep/sweep.hpp"

namespace farsim {
namespace {

void require_file_and_folder(const Arguments& arguments) {
  if (arguments.operands.empty())
    throw InputError("sweep needs a TOML file with [sweep.axes]; see `farsim sweep --help`");
  if (!arguments.has("out") && !arguments.has("dry-run"))
    throw InputError("sweep needs --out DIR, the folder for its results");
}

SweepOptions sweep_options(const Arguments& arguments) {
  SweepOptions options;
  options.jobs = jobs_of(arguments);
  options.time_limit = arguments.number("time-limit", 0.001, 1e9).value_or(options.time_limit);
  if (const auto mib = arguments.integer("memory-limit", 1, 1 << 30)) options.memory_limit = *mib << 20;
  options.check_all = arguments.has("check-all");
  options.share = share_of(arguments);
  options.progress = terminal_progress();
  return options;
}

int show(const Arguments& arguments, const Json& summary, const std::string& text) {
  print(arguments.has("json") ? json_text(summary) : text);
  return kExitDone;
}

int exit_status(const Json& summary) {
  return summary["status"]["failed"] == 0 && summary["status"]["mismatch"] == 0 ? kExitDone : kExitCheckFailed;
}

int submit(const Arguments& arguments, const SweepPlan& plan, const SweepFolder& folder, const SweepOptions& options,
           std::size_t tasks) {
  begin_sweep(plan, folder, {});
  const std::size_t points = plan.points().size();
  const JobArray array{task_arguments("sweep", arguments), points, std::min({tasks, points, kMostSlurmTasks}),
                       options.jobs, options.memory_limit};
  const Submission submission = submit_to_slurm(folder, array, arguments.all("sbatch"));
  Json summary = {{"format", kResultFormat}, {"points", points}, {"tasks", array.tasks}, {"sbatch", submission.answer}};
  if (!submission.task_failed) {
    return show(arguments, summary,
                fmt::format("{}{} points in {} tasks. The last task to finish completes {}.\n", submission.answer,
                            points, array.tasks, folder.table_path().string()));
  }
  summary.update(sweep_summary(end_sweep(plan, folder, options), folder));
  summary.erase("run");  // Only the tasks know.
  if (summary["unfinished"] != 0 || exit_status(summary) == kExitDone) {
    throw InputError(fmt::format(
        "a task ended early, and {} of {} points are not finished: see the logs in {}. The same command resumes",
        summary["unfinished"].dump(), points, (folder.path() / "slurm").string()));
  }
  show(arguments, summary, submission.answer + sweep_text(summary));
  return kExitCheckFailed;
}

int sweep(const Arguments& arguments) try {
  require_file_and_folder(arguments);
  const SweepOptions options = sweep_options(arguments);
  const std::optional<std::int64_t> tasks = arguments.integer("slurm", 1, kMaxSweepPoints);
  std::optional<SweepFolder> folder;
  if (arguments.has("out")) folder.emplace(*arguments.text("out"));
  SweepPlan plan(config_sources(arguments));
  print_warnings(plan.warnings());
  if (arguments.has("dry-run")) {
    plan.check_methods();
    const Json summary = dry_run_summary(plan, folder, options);
    return show(arguments, summary, dry_run_text(summary));
  }
  if (tasks) return submit(arguments, plan, *folder, options, *tasks);

  const SweepOutcome outcome = run_sweep(plan, *folder, options);
  if (outcome.stop_signal != 0) {
    print_error(fmt::format("farsim: stopped with {} of {} points finished; the same command resumes\n",
                            outcome.points - outcome.unfinished, outcome.points));
    die_of(outcome.stop_signal);
  }
  const Json summary = sweep_summary(outcome, *folder);
  show(arguments, summary, sweep_text(summary));
  print_warnings(sweep_warnings(summary));
  return exit_status(summary);
} catch (const StorageError& error) {
  throw InputError(fmt::format("{}. Finished points are kept, and the same command resumes", error.what()));
}

}  // namespace

Command sweep_command() {
  return {"sweep",
          "SWEEP.toml... --out DIR",
          "every point of [sweep.axes], as DIR/results.csv; run again, it resumes",
          with_config_options(
              {{"out", "DIR", "the folder for the results"},
               {"jobs", "N", "points at a time (default: one a core; with --slurm, one in each task)", 'j'},
               {"dry-run", "", "check every point and count them; write nothing"},
               {"check-all", "", "run every point with data and all checks, not one for each distinct input"},
               {"time-limit", "SECONDS", "for each point (default: 3600)"},
               {"memory-limit", "MIB", "for each point (default: an equal share of this computer's)"},
               {"slurm", "TASKS", "submit the sweep as a Slurm job array of this many tasks, at most 1000"},
               {"sbatch", "OPTION", "pass an option to sbatch, as in --sbatch=--time=2:00:00", 0, true},
               {"share", "K/N", "run only every Nth point, from the Kth: one task of a job array"}}),
          {"farsim sweep configs/sweeps/crossover.toml --out crossover -j 2",
           "farsim sweep study.toml --system protein.psf --coordinates protein.pdb --dry-run",
           "farsim sweep study.toml --out study --slurm 100 --sbatch=--partition=short"},
          sweep};
}

}  // namespace farsim
