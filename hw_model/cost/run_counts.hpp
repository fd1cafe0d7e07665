#pragma once

// All that a run's area, clock and energy depend on, in no process. silicon.hpp prices it.

#include "program/run_record.hpp"
#include "units/units.hpp"

namespace farsim {

/// How often something happened in the whole machine, and what works each time.
struct EventTotal {
  std::string part;  ///< One of event_parts().
  std::string name;
  double count = 0;
  double gates = 0;
  double memory_bits = 0;   ///< Read or written.
  double memory_depth = 0;  ///< The words in the memories that hold those bits.
};

/// The units, "memory", "endpoints" and "router".
std::vector<std::string> event_parts();

struct RunCounts {
  double nodes = 0;
  double clock_ghz = 0;

  // One node, as it is provisioned.
  double logic_gates = 0;
  double flip_flops = 0;
  double memory_bits = 0;
  double memory_columns = 0;  ///< The sum of its banks' widths.
  double buffer_bits = 0;     ///< The blocks' own tables and buffers.
  double buffer_columns = 0;
  double link_gbps = 0;           ///< The sum over its links.
  std::vector<Staging> stagings;  ///< A block without a depth key has depth 0.

  // The whole machine, in the far part or in the mean step.
  double ns = 0;
  double simulated_fs = 0;  ///< 0 for the far part alone.
  double link_bytes = 0;
  std::vector<EventTotal> events;
};

/// The units that had a task in the run.
std::vector<const UnitKind*> units_in_use(const RunRecord& record);

/// Those of one node with these units, and of no run. The memory is machine.memory_kib, or `needed_bits` if that is
/// more.
RunCounts node_counts(const Config& config, const std::vector<const UnitKind*>& units, std::int64_t needed_bits = 0);

RunCounts run_counts(const Config& config, const RunRecord& record);

}  // namespace farsim
