#include <fmt/core.h>

#include <list>

#include "cli/cluster_options.hpp"
#include "cli/design_summary.hpp"
#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "os/temporary_folder.hpp"
#include "report/report.hpp"
#include "sweep/process_pool.hpp"
#include "sweep/slurm.hpp"
#include "tune/tune.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

DesignRequest request_of(const Arguments& arguments) {
  const std::optional<double> error = arguments.number("error", kLeastTargetError, kMostTargetError);
  const std::optional<double> mm2 = arguments.number("max-area-mm2", 1e-6, 1e9);
  if (!error || !mm2) throw InputError("design needs a target and a budget, such as --error 1e-3 --max-area-mm2 50");
  DesignRequest request{*error, {*mm2, arguments.number("max-watts", 1e-6, 1e9)}};
  for (const std::string& key : arguments.all("vary")) {
    if (key != "machine.link.gbps" && key != "machine.torus")
      throw InputError(fmt::format("--vary takes machine.link.gbps or machine.torus, not \"{}\"", key));
    (key == "machine.torus" ? request.varies_torus : request.varies_links) = true;
  }
  return request;
}

std::vector<Workload> workloads_of(const Arguments& arguments) {
  const std::vector<std::string> files = arguments.all("for");
  if (!files.empty() && (arguments.has("system") || arguments.has("coordinates")))
    throw InputError("with --for, each file names its own system: leave out --system and --coordinates");
  std::vector<Workload> workloads;
  for (std::size_t i = 0; i < std::max<std::size_t>(1, files.size()); ++i) {
    ConfigSources sources = config_sources(arguments);
    if (!files.empty()) sources.files.push_back(files[i]);
    Config config = load_config(sources);
    System system = read_system(config, SystemUse::search);
    Key key = system_key(system);
    workloads.push_back({std::move(config), std::move(system), std::move(key)});
  }
  return workloads;
}

/// The first system's is --out itself. Those of chip.toml go on as chip.2.toml.
std::list<OutputFile> files_of(const Arguments& arguments, std::size_t systems) {
  std::list<OutputFile> files;
  for (std::size_t system = 0; arguments.has("out") && system < systems; ++system) {
    fs::path path = *arguments.text("out");
    if (system > 0) path.replace_extension(fmt::format(".{}{}", system + 1, path.extension().string()));
    files.emplace_back(path);
  }
  return files;
}

std::optional<fs::path> kept_folder(const Arguments& arguments) {
  if (arguments.has("folder")) return *arguments.text("folder");
  const fs::path out = arguments.text("out").value_or("");
  if (out.extension() == ".toml") return fs::path(out).replace_extension(".search");
  if (arguments.has("slurm") || arguments.has("share"))
    throw InputError("the tasks of a design need --folder DIR, to share");
  return std::nullopt;
}

/// Each task goes through the whole search, so any one that is left finishes it.
int submit(const Arguments& arguments, const Workshop& workshop, std::size_t tasks) {
  const JobArray array{task_arguments("design", arguments), 1, tasks, workshop.jobs(), {}};
  const Submission submission = submit_to_slurm(workshop.folder(), array, arguments.all("sbatch"));
  const Json summary = {{"format", kResultFormat}, {"tasks", tasks}, {"sbatch", submission.answer}};
  print(arguments.has("json")
            ? json_text(summary)
            : submission.answer + "Once they have ended, the same command without --slurm prints the design.\n");
  return submission.task_failed ? kExitCheckFailed : kExitDone;
}

int search(const Arguments& arguments) {
  const DesignRequest request = request_of(arguments);
  const SweepShare share = share_of(arguments);
  const std::optional<std::int64_t> tasks = arguments.integer("slurm", 1, kMostSlurmTasks);
  const std::optional<fs::path> kept = kept_folder(arguments);
  const std::vector<Workload> workloads = workloads_of(arguments);
  std::list<OutputFile> files = files_of(arguments, workloads.size());
  std::optional<TemporaryFolder> temporary;
  const SweepFolder folder(kept ? *kept : temporary.emplace().path());
  const Progress progress = terminal_progress();
  const Workshop workshop(folder, jobs_of(arguments), share, progress);
  if (tasks) return submit(arguments, workshop, *tasks);

  const ChosenDesign design = find_design(workshop, workloads, request, progress);
  const fs::path page = folder.path() / "report.html";
  if (kept) folder.store_file(page, sweep_page(collect_table(folder, folder.manifest())));
  print(arguments.has("json")
            ? json_text(design_json(design, request))
            : design_text(design, request) + (kept ? "\n# The report is " + page.string() + '\n' : ""));
  int status = design.obstacles.empty() ? kExitDone : kExitCheckFailed;
  for (const Result& run : design.runs)
    status = std::max(status, conclude(run.verdict, design.runs.size() > 1 ? run.system.description : ""));
  for (const std::string& obstacle : design.obstacles) print_error("farsim: " + obstacle + '\n');
  if (status != kExitDone) return status;
  auto run = design.runs.begin();
  for (OutputFile& file : files) {
    file.write(tuned_file(run++->config));
    file.commit();
  }
  return kExitDone;
}

int design(const Arguments& arguments) try { return search(arguments); } catch (const Interrupted& interruption) {
  print_error(kept_folder(arguments) ? "farsim: stopped; the same command resumes\n" : "farsim: stopped\n");
  die_of(interruption.signal);
  return kExitCheckFailed;
} catch (const StorageError& error) {
  throw InputError(fmt::format("{}. Finished work is kept, and the same command resumes", error.what()));
}

}  // namespace

Command design_command() {
  return {"design",
          "[CONFIG.toml...]",
          "the fastest chip and method within a node's budget of area and power",
          with_config_options(
              {{"error", "E", "the most that error.total may be; keys that you set stay fixed"},
               {"max-area-mm2", "A", "the most that cost.area_mm2 may be"},
               {"max-watts", "W", "the most that power.node_watts may be"},
               {"for", "FILE", "a config with one of several systems that the chip must serve", 0, true},
               {"vary", "KEY", "also search machine.link.gbps, or machine.torus up to its count of nodes", 0, true},
               {"out", "FILE", "write the design, for `farsim run FILE`"},
               {"folder", "DIR", "keep the search and its report here (default: NAME.search, with --out NAME.toml)"},
               {"jobs", "N", "simulations at a time (default: one a core; with --slurm, one in each task)", 'j'},
               {"slurm", "TASKS", "submit the search as a Slurm job array of this many tasks, at most 1000"},
               {"sbatch", "OPTION", "pass an option to sbatch, as in --sbatch=--time=2:00:00", 0, true},
               {"share", "K/N", "be the Kth of N processes that share the folder"}}),
          {"farsim design --error 1e-3 --max-area-mm2 45 --out chip.toml",
           "farsim design --for small.toml --for large.toml --error 1e-3 --max-area-mm2 30 --vary machine.link.gbps"},
          design};
}

}  // namespace farsim
