#pragma once

// The RTL of one pair pipeline as a node's pair unit. The driver stands for the node's memory and its lists.

#include <functional>

#include "circuit/circuit.hpp"
#include "cosim/rtl_unit.hpp"
#include "cosim/stalls.hpp"
#include "units/pair/sweeps.hpp"

namespace farsim {

class RtlPairUnit : public RtlUnit {
 public:
  /// Hears each sweep's result before it is added. A subbox that does not fit the pipeline comes in parts.
  using Listener = std::function<void(const PairSweep& sweep, const Record& force)>;

  RtlPairUnit(Circuit& circuit, const PairConfig& config, Stalls stalls = {}, Listener listener = {})
      : circuit_(circuit), config_(config), stalls_(stalls), listener_(std::move(listener)) {}

  /// `busy` counts the sweeps alone, from each subbox's first offer to its last result. `latency` also has the cycles
  /// that store the atoms and fetch their sums. Neither has the loading of the table.
  UnitCycles execute(const Operation& operation, NodeMemory& memory) override;

  /// For a trial: it takes no result in this many of each subbox's first cycles, so that their queue fills.
  Cycles deaf_cycles = 0;

 private:
  Circuit& circuit_;
  PairConfig config_;
  Stalls stalls_;
  Listener listener_;
  std::shared_ptr<const PairKernel> loaded_;
};

}  // namespace farsim
