#include "units/stencil/feeder.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace farsim {
namespace {

constexpr Cycles kStartCycles = 3;
constexpr Cycles kReportCycles = 2;

/// The turns of one line of a stencil, from each place on the axis. Only a line that wraps has conflicts of its own.
std::vector<Cycles> line_turns(const StencilTask& task, int axis, int lanes, int banks) {
  const int size = task.box.size[axis];
  const int support = task.weights.support;
  const std::int64_t stride = padded_strides(task.box.size, task.traversal)[axis];
  std::vector<Cycles> turns(size < task.period[axis] ? 1 : size);
  std::array<std::int64_t, kMaxSupport> row{};
  for (int first = 0; first < std::ssize(turns); ++first) {
    for (int point = 0; point < support; ++point) row[point] = (first + point) % size * stride;
    for (int point = 0; point < support; point += lanes)
      turns[first] += turns_of(std::span(row).subspan(point, std::min(lanes, support - point)), banks);
  }
  return turns;
}

}  // namespace

Int3 StencilTask::corner_of(const Atom& atom) const {
  Int3 corner = stencil_cover({atom.cell, {1, 1, 1}}, weights.support).origin - box.origin;
  for (int axis : kAxes) corner[axis] = wrap_index(corner[axis], period[axis]);
  return corner;
}

std::vector<EventKind> StencilParts::events() const {
  return {{"atom", atom}, {"weight", weight}, {"plane", plane},       {"line", line},
          {"row", row},   {"point", point},   {"copy_row", copy_row}, {"copy_word", copy_word}};
}

TaskCost stencil_cost(const StencilTask& task, int axis, Cycles cycles_after, const PipelineConfig& unit,
                      const TableConfig& evaluator, const MemoryShape& memory) {
  const std::int64_t atoms = std::ssize(task.atoms);
  const std::int64_t engines = std::int64_t{unit.units} * unit.engines();
  const int copies = unit.copies(memory);
  const Cycles lines = lines_of(task.weights);
  const Cycles rows = unit.rows(task.weights);
  TaskCost cost;
  cost.stored_bits = copies * padded_words(task.box.size, task.traversal) * memory.word_bits;
  const std::int64_t planes = atoms * task.weights.support;
  const std::int64_t points = planes * lines;
  // Each copy is also filled, or added to the others, once.
  cost.events = {atoms,        3 * planes, planes,       atoms * lines,
                 atoms * rows, points,     atoms * rows, points + copies * task.box.points()};
  Cycles cycles = 0;
  if (atoms > 0) {
    const std::vector<Cycles> turns = line_turns(task, axis, unit.engine_lanes(), memory.banks);
    std::vector<Cycles> on_copy(std::min<std::int64_t>(copies, atoms));
    for (std::int64_t i = 0; i < atoms; ++i)
      on_copy[i % engines % copies] += lines * turns[turns.size() == 1 ? 0 : task.corner_of(task.atoms[i])[axis]];

    const Cycles unhindered =
        pipeline_cycles(unit, evaluator, ceil_div<std::int64_t>(atoms, unit.units), task.weights).latency;
    const Cycles one_atom = pipeline_cycles(unit, evaluator, 1, task.weights).latency;
    cost.stalls = std::max<Cycles>(0, one_atom - rows + std::ranges::max(on_copy) - unhindered);
    cycles = unhindered + cost.stalls + cycles_after;
    // A unit takes one atom a cycle, so it can feed as many engines as an atom has cycles.
    const std::int64_t fed =
        std::min<std::int64_t>(unit.engines(), std::max<Cycles>(rows, Cycles{3} * task.weights.support));
    cost.lanes = std::min({atoms, fed * unit.units, std::int64_t{copies}}) * unit.engine_lanes();
  }
  cycles += kStartCycles + kReportCycles;
  cost.cycles = {cycles + 1, cycles + MemoryShape::kWriteCycles};
  return cost;
}

std::string advice_on_engines(const std::string& unit_name) {
  return "an engine needs an atom of its own and a copy of the grid (machine.memory_bytes_per_cycle), and a unit takes "
         "one atom a cycle (machine." +
         unit_name + ".units)";
}

std::map<std::string, std::int64_t> with_copies(std::map<std::string, std::int64_t> parameters,
                                                const PipelineConfig& unit, const MemoryShape& memory) {
  parameters.insert({{"Units", unit.units}, {"Copies", unit.copies(memory)}});
  return parameters;
}

Inventory parts::row_addresser(const BlockShape& node, double cargo_bits) {
  const double address = node("CopyBits");
  return enabled_register(3 * cargo_bits + kCornerBits + 3 * address + 2 * kPointBits) +
         adder(kCornerBits + 2 * address) + mux(kCornerBits) + carry_save(address * address) +
         node("RowPoints") * (enabled_register(address + 1) + adder(address) + carry_save(address));
}

Inventory parts::copy_word(const BlockShape& node) {
  return ram(node("GridBits"), std::exp2(node("CopyBits")) / node("Banks"));
}

Inventory parts::stencil_task_parts() { return enabled_register(250) + adder(64); }

}  // namespace farsim
