#pragma once

#include "circuit/circuit.hpp"
#include "config/config.hpp"
#include "cosim/block_report.hpp"
#include "cosim/stalls.hpp"
#include "cosim/streaming_unit.hpp"
#include "units/units.hpp"

namespace farsim {

/// One trial of a block: a circuit fresh from reset, random numbers and stalls, and the place for its findings.
/// A trial must draw all chance from here, so that it can be run again to make a waveform.
class Testbench {
 public:
  Testbench(const Config& config, Circuit& circuit, BlockReport& report, std::uint64_t seed, bool with_stalls);

  const Config& config;
  Circuit& circuit;
  Random random;
  Stalls stalls;
  bool stops_at_mismatch = false;  ///< By throwing CheckError, so that a waveform ends there.

  /// Any word of that width: often small, or at an end of its range.
  Word random_word(int bits);
  void count_vectors(std::int64_t count) { report_.vectors += count; }

  /// `vector` returns text that names the cycle, the lane and the operands, and is called only for a mismatch.
  template <class Describe>
  void expect(Word rtl, Word golden, Describe vector) {
    if (rtl != golden && report_.mismatches++ == 0) note_mismatch(vector(), rtl, golden);
  }

  struct TaskCycles {
    UnitCycles rtl;
    UnitCycles model;
  };
  /// Runs a task through the RTL unit and through the model, each on a copy of `memory`, and expects equal buffers,
  /// sums and results. `vector` names the task.
  TaskCycles expect_task(RtlUnit& rtl, const Operation& operation, const NodeMemory& memory, const std::string& vector);

  /// The same for tasks that overlap in the RTL, and that the model runs one by one. The RTL's words stay in `memory`.
  std::vector<TaskCycles> expect_tasks(StreamingUnit& rtl, std::span<const Operation> operations, NodeMemory& memory,
                                       const std::string& vector);

  // Timing, without stalls. `advice` tells the engineer how to end a difference.

  /// Cycles to the first result: equal. The report shows the first call's figures.
  void expect_latency(const CyclePair& latency, const std::string& advice);
  /// Cycles from one input to the next, at the full rate: equal. The report shows the first call's figures.
  void expect_interval(const CyclePair& interval, const std::string& advice);
  /// Cycles of a whole task: within `percent`.
  void expect_cycles(const CyclePair& cycles, const std::string& task, const std::string& advice, int percent = 2);

 private:
  void note_mismatch(const std::string& vector, Word rtl, Word golden);
  void note_timing(const std::string& kind, const std::string& text);

  BlockReport& report_;
};

/// Advice for a figure that a config key sets.
std::string advise_setting(const std::string& key, Cycles value);
/// Advice for a latency. The RTL was built with the depth `built`: the key's value, or its own least.
std::string advise_on_depth(const std::string& key, int value, std::int64_t built);
/// Advice for a rate. No key mends one: `lanes_key` sizes the RTL as well as the model, whose rate is in `function`.
std::string advise_on_rate(const std::string& lanes_key, const std::string& function);

}  // namespace farsim
