#pragma once

#include <string>
#include <vector>

#include "sweep/folder.hpp"

namespace farsim {

/// Slurm's default MaxArraySize allows no more.
inline constexpr std::size_t kMostSlurmTasks = 1000;

struct JobArray {
  std::vector<std::string> arguments;  ///< Of this program, to which each task adds its --share.
  std::size_t points = 1;
  std::size_t tasks = 1;
  int cores = 1;                             ///< Of each task.
  std::optional<std::int64_t> memory_limit;  ///< Of each point, in bytes.
};

struct Submission {
  std::string answer;        ///< What sbatch printed.
  bool task_failed = false;  ///< Known only if sbatch was told to wait.
};

/// Stores the script in the folder's slurm/, where the tasks' logs go too, and submits it.
/// Throws InputError if Slurm does not take it.
Submission submit_to_slurm(const SweepFolder& folder, const JobArray& array, std::vector<std::string> sbatch_options);

}  // namespace farsim
