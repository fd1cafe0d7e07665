// The model of rtl/spread/spread_feeder.sv and rtl/interpolate/interpolate_feeder.sv.
#pragma once

#include "units/stencil/stencil.hpp"

namespace farsim {

/// The atoms of one task, and the box that their stencils lie in.
struct StencilTask {
  std::span<const Atom> atoms;
  const WeightTable& weights;
  Box box;
  Int3 period;
  Traversal traversal{};

  /// The first point of an atom's stencil, counted from the box's.
  Int3 corner_of(const Atom& atom) const;
};

/// The parts that work once for each atom, weight, and plane, line, row and point of a stencil, and for each row and
/// word that a copy serves.
struct StencilParts {
  Inventory atom, weight, plane, line, row, point, copy_row, copy_word;

  /// As stencil_cost() counts them.
  std::vector<EventKind> events() const;
};

/// What a task takes on units whose rows run along `axis`, and whose engines share copies of the box. The latency is
/// the engines' own; `cycles_after` follow their last row.
TaskCost stencil_cost(const StencilTask& task, int axis, Cycles cycles_after, const PipelineConfig& unit,
                      const TableConfig& evaluator, const MemoryShape& memory);

std::string advice_on_engines(const std::string& unit_name);

std::map<std::string, std::int64_t> with_copies(std::map<std::string, std::int64_t> parameters,
                                                const PipelineConfig& unit, const MemoryShape& memory);

namespace parts {

Inventory row_addresser(const BlockShape& node, double cargo_bits);
/// One access to one bank of a copy.
Inventory copy_word(const BlockShape& node);
Inventory stencil_task_parts();

}  // namespace parts

}  // namespace farsim
