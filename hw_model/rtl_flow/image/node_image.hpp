#pragma once

// A node's program and data, as the writes that load them through the host port of rtl/node/torus_node.sv.

#include <map>
#include <string>

#include "image/entry.hpp"
#include "image/program_map.hpp"
#include "memory/node_memory.hpp"

namespace farsim {

struct NodeImage {
  /// What a counter of the image stands for.
  struct Counter {
    CounterId words = kNoCounter;  ///< The words that come to this counter of the program,
    std::int32_t task = -1;        ///< or the end of this task. Counter 0 is the start.
  };
  struct Job {
    std::int32_t task = 0;
    Runner runner = Runner::none;
  };

  std::vector<HostWrite> program;  ///< The settings and the tables, which serve any number of runs.
  std::vector<HostWrite> data;     ///< The buffers and the atoms of one run. The last write starts it.
  /// The RTL's parameters for the sizes of its memories, as large as this image needs.
  std::map<std::string, std::int64_t> sizes;

  std::vector<Counter> counters;
  std::vector<Job> jobs;
  std::vector<std::int64_t> addresses;  ///< By BufferId.
  std::vector<std::uint32_t> results;   ///< The host's address of each of NodeMemory::results.
};

/// `memory` is the node's at the start of a run with data. Throws InfeasibleError if the RTL cannot hold it.
NodeImage make_image(const ProgramMap& map, NodeId node, const NodeMemory& memory);

}  // namespace farsim
