#pragma once

// Co-simulation of several blocks, side by side on the host's cores: what `farsim cosim` does.

#include "core/progress.hpp"
#include "cosim/cosimulate.hpp"

namespace farsim {

struct Regression {
  Config config;
  RtlSources sources;
  std::vector<const Block*> blocks;
  CosimOptions options;
  int threads = 0;  ///< 0 for one a core.
  Progress progress;
};

/// One block never runs on two threads: the router's trials use SystemC.
void for_each_block(const Regression& regression, const std::function<void(std::size_t, const Block&)>& task);

/// Builds those that are not in the cache.
void build_blocks(const Regression& regression);

std::vector<BlockReport> cosimulate_blocks(const Regression& regression);

struct FaultReport {
  std::string block;
  Fault fault;
  std::vector<std::string> findings;

  bool caught() const { return !findings.empty(); }
};

/// Plants each fault alone, in a copy of the sources, in a block with few lanes.
/// Throws CheckError if a block fails without any, since it would then seem to catch them all.
std::vector<FaultReport> plant_faults(const Regression& regression);

}  // namespace farsim
