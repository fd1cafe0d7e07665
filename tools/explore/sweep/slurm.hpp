#pragma once

#include <string>
#include <vector>

#include "sweep/folder.hpp"

namespace farsim {

struct JobArray {
  std::vector<std::string> arguments;  ///< Of this program, to which each task adds its --share.
  std::size_t tasks = 1;
  int cores = 1;  ///< Of each task.
};

/// Stores the script in the folder's slurm/, where the tasks' logs go too, and submits it. Returns what sbatch prints.
std::string submit_to_slurm(const SweepFolder& folder, const JobArray& array, std::vector<std::string> sbatch_options);

}  // namespace farsim
