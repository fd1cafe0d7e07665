#pragma once

// What `sweep` and `design` share, to run on many cores or under Slurm.

#include "cli/command.hpp"
#include "sweep/pending_jobs.hpp"

namespace farsim {

/// These throw InputError.
int jobs_of(const Arguments& arguments);
SweepShare share_of(const Arguments& arguments);

/// The same command for a task of the job array.
std::vector<std::string> task_arguments(const std::string& command, const Arguments& arguments);

/// Dying of the signal tells a calling shell to stop too.
void die_of(int signal);

}  // namespace farsim
