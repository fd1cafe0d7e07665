#pragma once

// The RTL of spreading and interpolation as units of a node. The drivers stand for the node's memory.

#include <functional>

#include "circuit/circuit.hpp"
#include "cosim/stalls.hpp"
#include "units/stencil/stencil.hpp"
#include "units/unit.hpp"

namespace farsim {

class RtlSpreadUnit : public Unit {
 public:
  /// Hears each value before it is added, with its place in its atom's stencil.
  using Listener = std::function<void(std::size_t atom, const Int3& point, Word value)>;

  RtlSpreadUnit(Circuit& circuit, const PipelineConfig& config, Stalls stalls = {}, Listener listener = {})
      : circuit_(circuit), config_(config), stalls_(stalls), listener_(std::move(listener)) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override;

 private:
  Circuit& circuit_;
  PipelineConfig config_;
  Stalls stalls_;
  Listener listener_;
};

class RtlInterpolationUnit : public Unit {
 public:
  RtlInterpolationUnit(Circuit& circuit, const PipelineConfig& config, Stalls stalls = {})
      : circuit_(circuit), config_(config), stalls_(stalls) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override;

 private:
  Circuit& circuit_;
  PipelineConfig config_;
  Stalls stalls_;
};

}  // namespace farsim
