#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace farsim {

struct ProcessLimits {
  int at_once = 1;
  double seconds = 3600;
  std::int64_t bytes = std::int64_t{1} << 40;  ///< That a process may allocate, besides what it inherits.
  int threads = 1;                             ///< Of each process. Their stacks come on top of `bytes`.
};

struct ProcessEnd {
  std::optional<int> status;  ///< Empty if a signal ended it.
  int signal = 0;
  bool timed_out = false;
  std::string output;  ///< The end of what it printed.
};

/// SIGINT, SIGTERM or SIGHUP came. The processes are gone.
struct Interrupted {
  int signal;
};

struct ProcessWork {
  std::size_t count = 0;
  /// Runs in a fork of the caller, which must have no other threads. Returns the exit status.
  std::function<int(std::size_t index)> task;
  std::function<void(std::size_t index, const ProcessEnd&)> ended;
  /// Called about once a second.
  std::function<void()> tick;
};

/// Runs each task in a process of its own, in order. However the caller ends, by an exception or by SIGKILL, no process
/// outlives it. Throws Interrupted.
void run_processes(const ProcessWork& work, const ProcessLimits& limits);

}  // namespace farsim
