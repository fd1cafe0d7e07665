#pragma once

// The RTL of spreading and interpolation as units of a node. The drivers stand for the node's memory.

#include <functional>

#include "circuit/circuit.hpp"
#include "cosim/rtl_unit.hpp"
#include "cosim/stalls.hpp"
#include "units/stencil/stencil.hpp"

namespace farsim {

class RtlSpreadUnit : public RtlUnit {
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

class RtlInterpolationUnit : public RtlUnit {
 public:
  RtlInterpolationUnit(Circuit& circuit, const PipelineConfig& config, Stalls stalls = {})
      : circuit_(circuit), config_(config), stalls_(stalls) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override;
  std::string origin_of_result(std::size_t atom) const override;

 private:
  Circuit& circuit_;
  PipelineConfig config_;
  Stalls stalls_;
  std::vector<Cycles> result_cycles_;  ///< By atom.
};

}  // namespace farsim
