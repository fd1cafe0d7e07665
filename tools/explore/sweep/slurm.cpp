#include "sweep/slurm.hpp"

#include <fmt/core.h>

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

// sbatch has quoting rules of its own, so no text of the user's stands in an #SBATCH line.
std::string batch_script(const JobArray& array, const fs::path& home) {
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
      array.tasks, array.cores, shell_word(fs::current_path()), command, log_lines(fs::canonical(home)));
}

}  // namespace

std::string submit_to_slurm(const SweepFolder& folder, const JobArray& array, std::vector<std::string> sbatch_options) {
  folder.make_subfolder("slurm");
  const fs::path home = folder.path() / "slurm";
  folder.store_file(home / "job.sh", batch_script(array, home));
  sbatch_options.emplace_back("job.sh");
  return run_tool({"sbatch", "slurm-client"}, sbatch_options, home);
}

}  // namespace farsim
