#pragma once

#include "cost/prices.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// One node's silicon, estimated without any synthesis tool.
///
/// - Counted: all of rtl/node/torus_node.sv, with the units that the run uses, and the router if there is another node.
/// - Not counted: the links' serializers, wires and the clock tree.
struct NodeCost {
  std::map<std::string, BlockCost> blocks;  ///< By name. Tables count in the units that hold them.
  std::int64_t data_bits = 0;               ///< The bits of the node's memory that the run uses.
  std::int64_t stored_bits = 0;             ///< Its program, and the engines' copies of its grids.

  std::int64_t logic_gates() const;
  /// Those, and the blocks' own tables and buffers.
  std::int64_t memory_bits() const;
};

/// The first form counts the logic and the tables alone, and the second adds the run's data.
NodeCost node_cost(const Config& config, const std::vector<const UnitKind*>& units);
NodeCost node_cost(const Config& config, const RunRecord& record);

}  // namespace farsim
