#include "cost/node_cost.hpp"

namespace farsim {

std::int64_t NodeCost::logic_gates() const {
  std::int64_t gates = 0;
  for (const auto& [name, block] : blocks) gates += block.logic_gates;
  return gates;
}

std::int64_t NodeCost::memory_bits() const {
  std::int64_t bits = data_bits;
  for (const auto& [name, block] : blocks) bits += block.memory_bits;
  return bits;
}

NodeCost node_cost(const Config& config, const std::vector<const UnitKind*>& units) {
  NodeCost cost;
  const auto count = [&](const BlockKind& kind) { cost.blocks[kind.name] = estimate_cost(kind.shape(config)); };
  for (const UnitKind* unit : units) count(*unit);
  count(receiver_block_kind());
  if (product(config.machine.torus) > 1) count(router_block_kind());
  return cost;
}

NodeCost node_cost(const Config& config, const RunRecord& record) {
  std::vector<const UnitKind*> units;
  for (std::size_t unit = 0; unit < record.units.size(); ++unit) {
    if (record.units[unit].tasks > 0) units.push_back(unit_kinds()[unit]);
  }
  NodeCost cost = node_cost(config, units);
  cost.data_bits = record.memory_bits;
  return cost;
}

}  // namespace farsim
