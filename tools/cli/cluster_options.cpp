#include "cli/cluster_options.hpp"

#include <fmt/core.h>

#include <csignal>

#include "core/errors.hpp"
#include "core/host_cores.hpp"

namespace farsim {

int jobs_of(const Arguments& arguments) {
  return static_cast<int>(arguments.integer("jobs", 1, 1000).value_or(arguments.has("slurm") ? 1 : usable_cores()));
}

SweepShare share_of(const Arguments& arguments) {
  if (arguments.has("sbatch") && !arguments.has("slurm")) throw InputError("--sbatch needs --slurm TASKS");
  if (arguments.has("share") && arguments.has("slurm")) throw InputError("--slurm gives each task its own --share");
  const std::string text = arguments.text("share").value_or("1/1");
  int index = 0, count = 0, used = 0;
  if (std::sscanf(text.c_str(), "%6d/%6d%n", &index, &count, &used) != 2 || used != std::ssize(text) || index < 1 ||
      index > count)
    throw InputError(fmt::format("--share must be K/N with K from 1 to N, such as 3/8, not \"{}\"", text));
  return {static_cast<std::size_t>(index - 1), static_cast<std::size_t>(count)};
}

std::vector<std::string> task_arguments(const std::string& command, const Arguments& arguments) {
  std::vector<std::string> words{command};
  for (const std::string& file : arguments.operands) words.push_back(file.starts_with('-') ? "./" + file : file);
  for (const auto& [name, values] : arguments.options) {
    if (name == "slurm" || name == "sbatch" || name == "jobs" || name == "json") continue;
    for (const std::string& value : values) words.push_back("--" + name + (value.empty() ? "" : "=" + value));
  }
  return words;
}

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace farsim
