#include "cost/node_cost.hpp"
#include "core/limits.hpp"

namespace farsim {

std::int64_t NodeCost::logic_gates() const {
  std::int64_t gates = 0;
  for (const BlockCost& block : blocks) gates += block.logic_gates;
  return gates;
}

std::int64_t NodeCost::memory_bits() const {
  std::int64_t bits = data_bits;
  for (const BlockCost& block : blocks) bits += block.memory_bits;
  return bits;
}

NodeCost node_cost(const Config& config, const std::vector<UnitKind>& units) {
  NodeCost cost;
  const auto count = [&](BlockKind kind) {
    cost.blocks[static_cast<std::size_t>(kind)] = estimate_cost(shape_of(kind, config));
  };
  for (const UnitKind unit : units) count(block_of(unit));
  count(BlockKind::receiver);
  if (product(config.machine.torus) > 1) count(BlockKind::router);
  return cost;
}

NodeCost node_cost(const Config& config, const RunRecord& record) {
  std::vector<UnitKind> units;
  for (std::size_t unit = 0; unit < kUnitKinds; ++unit) {
    if (record.units[unit].tasks > 0) units.push_back(static_cast<UnitKind>(unit));
  }
  NodeCost cost = node_cost(config, units);
  cost.data_bits = record.memory_bits;
  return cost;
}

int multipliers_for_gates(BlockKind unit, Config config, std::int64_t logic_gates) {
  const bool fft = unit == BlockKind::fft;
  // The FFT's sizes are 1, 2, 4, 8, 12, ...
  const auto multipliers_of = [fft](int size) { return fft && size > 2 ? 4 * (size - 2) : size; };
  const auto excess = [&](int size) {
    (fft ? config.machine.fft.multipliers : config.machine.convolution.multipliers) = multipliers_of(size);
    return estimate_cost(shape_of(unit, config)).logic_gates - logic_gates;
  };
  int low = 1;
  int high = fft ? kMaxLanes / 4 + 2 : kMaxLanes;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (excess(middle) <= 0 ? low : high) = middle;
  }
  return multipliers_of(std::abs(excess(low)) <= std::abs(excess(high)) ? low : high);
}

}  // namespace farsim
