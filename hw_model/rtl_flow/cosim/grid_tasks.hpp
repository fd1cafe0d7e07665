#pragma once

#include <map>

#include "cosim/recording.hpp"
#include "cosim/streaming_unit.hpp"
#include "cosim/testbench.hpp"

namespace farsim {

/// A made-up node with some convolutions or transforms to do, for one trial.
class GridTasks {
 public:
  explicit GridTasks(Testbench& bench);
  GridTasks(const GridTasks&) = delete;
  GridTasks& operator=(const GridTasks&) = delete;

  /// Full of random grid words.
  BufferId add_buffer(const Int3& period, const Box& box);
  void fill(BufferId buffer, Word word);
  Subgrid& buffer(BufferId id) { return memory_.buffers[id]; }

  /// Streams the operations through the RTL, and expects the model's words. The results stay in memory.
  std::vector<Testbench::TaskCycles> expect(StreamingUnit& rtl, std::span<const Operation> operations,
                                            const std::string& vector);

  KernelSet kernels;

 private:
  Testbench& bench_;
  NodeProgram program_;
  NodeMemory memory_;
};

/// Throws InfeasibleError for more than Verilator builds in a few minutes.
void require_buildable_lanes(int multipliers, const std::string& key);

/// Runs each recorded task of this unit, and counts a vector for each `words_a_vector` words of its output.
void expect_recorded_tasks(Testbench& bench, const Recording& recording, const UnitKind& kind, RtlUnit& rtl,
                           int words_a_vector);

/// For counts that no trial has the time to reach: with 2^12, 2^13 and so on at the port `count`, the task on `channel`
/// must outlast its first beats. `others` are the values of its other ports.
void expect_long_tasks_go_on(Testbench& bench, const std::string& channel, const std::string& count,
                             const std::map<std::string, std::uint64_t>& others);

/// Compares both the cycles that a task keeps its unit, and those to its last result. `key` is the unit's, and
/// `function` gives the model's cycles. `depth` is the advice for a wrong latency.
void expect_task_cycles(Testbench& bench, const Testbench::TaskCycles& cycles, const std::string& task,
                        const std::string& key, const std::string& function, const std::string& depth);

}  // namespace farsim
