#include "cost/node_cost.hpp"

#include "cost/node_parts.hpp"
#include "cost/run_counts.hpp"

namespace farsim {

std::int64_t NodeCost::logic_gates() const {
  std::int64_t gates = 0;
  for (const auto& [name, block] : blocks) gates += block.logic_gates;
  return gates;
}

std::int64_t NodeCost::memory_bits() const {
  std::int64_t bits = data_bits + stored_bits;
  for (const auto& [name, block] : blocks) bits += block.memory_bits;
  return bits;
}

NodeCost node_cost(const Config& config, const std::vector<const UnitKind*>& units) {
  NodeCost cost;
  for (const auto& [name, part] : node_parts(node_shape(config, units))) cost.blocks[name] = estimate_cost(part);
  if (product(config.machine.torus) == 1) cost.blocks.erase("router");
  return cost;
}

NodeCost node_cost(const Config& config, const RunRecord& record) {
  NodeCost cost = node_cost(config, units_in_use(record));
  cost.data_bits = record.memory_bits;
  cost.stored_bits = record.stored_bits;
  return cost;
}

}  // namespace farsim
