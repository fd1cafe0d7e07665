// What the spreading and interpolation units share: weight tables, and engines that walk an atom's stencil.
#pragma once

#include <algorithm>

#include "fixed/midtown.hpp"
#include "units/unit_kind.hpp"

namespace farsim {

inline constexpr int kMaxUnits = 255;

/// Midtown splines need engines that can turn their rows along each axis. Those have this model, and no RTL.
inline int lines_of(const WeightTable& table) { return table.midtown ? kMidtownRows : table.support * table.support; }

struct PipelineConfig {
  int pipelines{};
  int row_points{};
  int depth{};
  int units = 1;

  /// An engine takes one atom at a time, and a row of its stencil each cycle.
  int engine_lanes() const { return pipelines < row_points ? pipelines : row_points; }
  int engines() const { return pipelines / engine_lanes(); }
  int rows(int support) const { return support * support * ceil_div(support, engine_lanes()); }
  int rows(const WeightTable& table) const { return lines_of(table) * ceil_div(table.support, engine_lanes()); }
  /// The copies of a grid that the engines of all units share.
  int copies(const MemoryShape& memory) const {
    return static_cast<int>(std::min<std::int64_t>(memory.copies, std::int64_t{units} * engines()));
  }

  bool operator==(const PipelineConfig&) const = default;
};

/// The table evaluator as a block of its own. The units contain theirs, so a node's cost does not count this one.
const BlockKind& table_block_kind();

Staging table_staging(const MachineConfig& machine);

/// The evaluator's latency, from an input to its weight.
Cycles table_cycles(const TableConfig& unit, int degree);
/// The cycles of spreading or interpolation. Atoms go to the engines in turn, one a cycle at most. An engine evaluates
/// an atom's 3 * support weights, one a cycle, while it walks the previous atom's stencil, a row a cycle.
UnitCycles pipeline_cycles(const PipelineConfig& unit, const TableConfig& evaluator, std::int64_t atoms,
                           const WeightTable& table);

/// The size of an atom in memory: its cell within the node, its fractions and its charge.
int atom_bits(const SpreadKernel& kernel, const Box& cells);

BlockShape stencil_shape(const BlockKind& kind, const Config& config, const PipelineConfig& unit, int least_depth);

namespace parts {

// As in rtl/stencil/stencil_pkg.sv.
inline constexpr double kPointBits = 5;
inline constexpr double kCornerBits = 3 * 13;

Inventory atom_weights(const BlockShape& shape, double tables);
Inventory stencil_walker(const BlockShape& shape, double entry);

}  // namespace parts

}  // namespace farsim
