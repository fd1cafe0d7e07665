#pragma once

#include <span>
#include <vector>

#include "cosim/rtl_unit.hpp"

namespace farsim {

/// The driver of an RTL unit that can start a task while those before it are still in its pipeline.
class StreamingUnit : public RtlUnit {
 public:
  /// Offers each task as soon as the one before it is taken. None may read what another writes.
  /// A task's cycles count from that offer.
  virtual std::vector<UnitCycles> stream(std::span<const Operation> operations, NodeMemory& memory) = 0;

  UnitCycles execute(const Operation& operation, NodeMemory& memory) final {
    return stream({&operation, 1}, memory).front();
  }
};

}  // namespace farsim
