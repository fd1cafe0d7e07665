#pragma once

#include <vector>

#include "cost/blocks.hpp"

namespace farsim {

/// What synthesis gave for one block.
struct MeasuredBlock {
  BlockShape shape;
  std::int64_t logic_gates = 0;
  std::int64_t memory_bits = 0;
  double period_fo4 = 0;  ///< Its longest path, in delays of an inverter that drives four.
};

struct Measurements {
  std::string library;
  std::vector<MeasuredBlock> blocks;
};

/// Reads the output of `farsim synth --json`.
Measurements parse_measurements(std::string_view json);

/// The measurements in calibration.json, which is compiled into the program.
const Measurements& calibration();

/// Two-input NAND equivalents for each Element.
using Prices = std::array<double, kElements>;

/// Fits the prices by least squares of the blocks' relative errors. No price is negative.
Prices fit_prices(const std::vector<MeasuredBlock>& blocks);

/// The prices fitted to calibration().
const Prices& calibrated_prices();

struct BlockCost {
  std::int64_t logic_gates = 0;
  std::int64_t memory_bits = 0;
};

BlockCost estimate_cost(const Inventory& inventory, const Prices& prices = calibrated_prices());
inline BlockCost estimate_cost(const BlockShape& shape, const Prices& prices = calibrated_prices()) {
  return estimate_cost(shape.kind->inventory(shape), prices);
}

}  // namespace farsim
