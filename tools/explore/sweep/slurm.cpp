#include "sweep/slurm.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

#include "core/errors.hpp"
#include "os/tool.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + '\'';
}

/// Slurm reads % and \ anywhere in a log's path as a pattern. In such a folder the script opens its log itself, which
/// then lacks Slurm's own messages.
std::string log_lines(const fs::path& home) {
  if (home.string().find_first_of("%\\") == std::string::npos) return "#SBATCH --output=%A_%a.log\n";
  return "#SBATCH --output=/dev/null\nexec >\"${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log\" 2>&1\n";
}

/// Room for a task's points, for its plan, which is as large as in this process, and for the table. Slurm refuses two
/// ways of asking for memory, so the user's own stands alone.
std::string memory_line(const JobArray& array, const std::vector<std::string>& sbatch_options) {
  const auto asks_for_memory = [](const std::string& option) {
    return option == "--mem" || option.starts_with("--mem=") || option.starts_with("--mem-per-");
  };
  if (!array.memory_limit || std::any_of(sbatch_options.begin(), sbatch_options.end(), asks_for_memory)) return "";
  constexpr std::int64_t kKibOfRow = 16;
  rusage own{};
  getrusage(RUSAGE_SELF, &own);
  const std::int64_t kib = own.ru_maxrss + kKibOfRow * static_cast<std::int64_t>(array.points);
  return fmt::format("#SBATCH --mem={}M\n", array.cores * (*array.memory_limit >> 20) + (kib >> 10) + 1);
}

// sbatch has quoting rules of its own, so no text of the user's stands in an #SBATCH line.
std::string batch_script(const JobArray& array, const fs::path& home, const std::vector<std::string>& sbatch_options) {
  std::string command = shell_word(fs::read_symlink("/proc/self/exe"));
  for (const std::string& argument : array.arguments) command += ' ' + shell_word(argument);
  return fmt::format(
      "#!/bin/sh\n"
      "#SBATCH --job-name=farsim\n"
      "#SBATCH --array=1-{0}\n"
      "#SBATCH --cpus-per-task={1}\n"
      "{4}"
      "cd {2} || exit 2\n"
      "exec {3} --jobs {1} --share \"$SLURM_ARRAY_TASK_ID/{0}\"\n",
      array.tasks, array.cores, shell_word(fs::current_path()), command,
      memory_line(array, sbatch_options) + log_lines(fs::canonical(home)));
}

}  // namespace

Submission submit_to_slurm(const SweepFolder& folder, const JobArray& array, std::vector<std::string> sbatch_options) {
  folder.make_subfolder("slurm");
  const fs::path home = folder.path() / "slurm";
  folder.store_file(home / "job.sh", batch_script(array, home, sbatch_options));
  sbatch_options.emplace_back("job.sh");
  const ToolRun run = try_tool({"sbatch", "slurm-client"}, sbatch_options, home);
  // With --wait, sbatch has the status of its worst task. A refusal is a complaint without a job's number.
  if (!run.succeeded && run.out.empty() && !run.err.empty()) throw InputError("sbatch failed:\n" + run.err);
  return {run.err + run.out, !run.succeeded};
}

}  // namespace farsim
