#pragma once

#include <functional>
#include <memory>

#include "program/time.hpp"

namespace farsim {

/// One SystemC kernel. Several may exist in a process, but only one thread may use them.
///
/// - Call enter() before constructing or destroying its modules, and destroy them before it.
/// - Its time resolution is that of Time.
class Simulation {
 public:
  Simulation();
  ~Simulation();

  /// Makes this the current kernel.
  void enter();
  /// Enters, and runs until no event is left. An exception from a process cancels all pending timers, and reaches the
  /// caller as it was thrown.
  void run();
  /// Of the current kernel.
  static Time now();

 private:
  struct Kernel;
  std::unique_ptr<Kernel> kernel_;
};

/// An SC_METHOD that runs when asked to, and costs nothing otherwise. Construct it during elaboration.
class Timer {
 public:
  explicit Timer(std::function<void()> action);
  ~Timer();
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

  /// Runs the action at `time`, which is not in the past. An earlier request that is still pending wins, and the
  /// later one is forgotten. It may be called from outside Simulation::run(), also before the first.
  void wake_at(Time time);

 private:
  struct Process;
  std::shared_ptr<Process> process_;  ///< The kernel keeps it until its own end.
};

}  // namespace farsim
