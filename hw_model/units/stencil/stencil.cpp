#include "units/stencil/stencil.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastTableDepth = 2;

Inventory table_evaluator(const BlockShape& shape, double depth, double lanes, double tag) {
  const double degree = shape("Degree");
  const double weight = shape("WeightBits");
  const double argument = shape("PositionBits") - shape("SegmentBits");
  const double coefficient = weight + shape("GuardBits") + 2;
  const Inventory horner_step = rounded_product(coefficient, argument) + enabled_register(coefficient);
  const Inventory lane = degree * horner_step + 2 * incrementer(coefficient) + mux(weight) +
                         (depth - 1) * enabled_register(weight) +
                         (degree + 1) * ram(coefficient, kMaxSupport * std::exp2(shape("SegmentBits")));
  return lanes * lane + (2 * degree + depth) * enabled_register(tag + 1) +
         (2 * degree - 1) * enabled_register(kPointBits + shape("PositionBits"));
}

class TableKind : public BlockKind {
 public:
  TableKind() : BlockKind("table", "table_evaluator") {}

  BlockShape shape(const Config& config) const override {
    const PrecisionConfig& precision = config.precision;
    return {this,
            {{"PositionBits", precision.position_bits},
             {"SegmentBits", precision.segment_bits()},
             {"Degree", precision.table_degree},
             {"GuardBits", precision.table_guard_bits},
             {"WeightBits", precision.weight_bits},
             {"Depth", std::max(kLeastTableDepth, config.machine.table.depth)}}};
  }

  Inventory inventory(const BlockShape& shape) const override {
    constexpr double kLanes = 2;
    constexpr double kTagBits = 8;
    return table_evaluator(shape, shape("Depth"), kLanes, kTagBits);
  }
};

}  // namespace

const BlockKind& table_block_kind() {
  static const TableKind kind;
  return kind;
}

Staging table_staging(const MachineConfig& machine) { return {"table", machine.table.depth, kLeastTableDepth, {30.2}}; }

Cycles table_cycles(const TableConfig& unit, int degree) { return unit.depth + 2 * degree; }

UnitCycles pipeline_cycles(const PipelineConfig& unit, const TableConfig& evaluator, std::int64_t atoms,
                           const WeightTable& table) {
  if (atoms == 0) return {1, 1};
  const Cycles weights = 3 * table.support;
  const Cycles rows = unit.rows(table);
  const Cycles engines = unit.engines();
  const Cycles last_start = (atoms - 1) / engines * std::max({weights, rows, engines}) + (atoms - 1) % engines;
  const Cycles latency = last_start + weights + table_cycles(evaluator, table.degree) + rows + unit.depth;
  return {latency, latency};
}

int atom_bits(const SpreadKernel& kernel, const Box& cells) {
  int bits = kernel.charge_bits;
  for (int axis : kAxes) bits += ceil_log2(cells.size[axis]) + kernel.weights.position_bits;
  return bits;
}

BlockShape stencil_shape(const BlockKind& kind, const Config& config, const PipelineConfig& unit, int least_depth) {
  BlockShape shape = table_block_kind().shape(config);
  shape.kind = &kind;
  shape.parameters.insert({{"ChargeBits", config.precision.charge_bits},
                           {"GridBits", config.precision.grid_bits},
                           {"RowPoints", unit.engine_lanes()},
                           {"Engines", unit.engines()}});
  shape.parameters["TableDepth"] = std::exchange(shape.parameters["Depth"], std::max(least_depth, unit.depth));
  return shape;
}

Inventory parts::atom_weights(const BlockShape& shape, double tables) {
  const double fractions = 3 * shape("PositionBits");
  const double tag = kCornerBits + shape("ChargeBits");
  return enabled_register(fractions + tag + kPointBits + 3) + mux(fractions) +
         table_evaluator(shape, shape("TableDepth"), tables, tag);
}

Inventory parts::stencil_walker(const BlockShape& shape, double entry) {
  const double lanes = shape("RowPoints");
  const double atom = kCornerBits + shape("ChargeBits");
  const Inventory counters = 8 * (enabled_register(kPointBits) + adder(kPointBits));
  return 2 * enabled_register(atom) + mux(atom) + enabled_register(shape("ChargeBits")) + adder(kCornerBits) +
         counters + lanes * (ram(entry, 2 * std::ceil(kMaxSupport / lanes)) + mask(entry)) +
         2 * ram(entry, 2 * kMaxSupport);
}

}  // namespace farsim
