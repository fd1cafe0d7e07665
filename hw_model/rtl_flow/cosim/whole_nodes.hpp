#pragma once

#include <optional>

#include "circuit/design.hpp"
#include "circuit/rtl_sources.hpp"
#include "cosim/rtl_node.hpp"
#include "machine/machine.hpp"

namespace farsim {

/// The RTL of a node that runs this program: it has the units that the program uses, and memories that hold each of
/// the images. Throws InfeasibleError, with the key, for a config that the RTL cannot take.
Design node_design(const Config& config, const Program& program, std::span<const NodeImage> images);

/// Some nodes of a machine as rtl/node/torus_node.sv. It and the config outlive the machine.
class WholeNodes final : public MachineStandIn {
 public:
  /// Gives a circuit of that design, which lives as long as this does.
  using CircuitSource = std::function<Circuit&(const Design&)>;

  WholeNodes(const Config& config, CircuitSource source) : config_(config), source_(std::move(source)) {}

  /// Builds the RTL if need be, and loads it.
  void begin_run(Machine& machine, std::span<const NodeId> nodes) override;
  void end_run() override;

  /// The nodes that raised an overflow flag in the last run.
  int overflowed() const { return overflowed_; }

 private:
  const Config& config_;
  CircuitSource source_;
  std::optional<ProgramMap> map_;
  std::vector<RtlNode*> nodes_;  ///< The network owns them.
  int overflowed_ = 0;
};

}  // namespace farsim
