#include "units/units.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "units/adder/adder.hpp"
#include "units/convolution/convolution.hpp"
#include "units/cores/cores.hpp"
#include "units/fft/fft.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/pair/pair.hpp"
#include "units/spread/spread.hpp"

namespace farsim {

const std::vector<const UnitKind*>& unit_kinds() {
  static const std::vector<const UnitKind*> kinds{
      &spread_unit(),       //
      &interpolate_unit(),  //
      &convolution_unit(),  //
      &fft_unit(),          //
      &adder_unit(),        //
      &pair_unit(),         //
      &cores_unit(),        //
  };
  return kinds;
}

namespace {

std::optional<std::size_t> find_unit(const Operation& operation) {
  if (std::holds_alternative<ForwardOp>(operation)) return std::nullopt;
  const auto runs_it = [&](const UnitKind* kind) { return kind->runs(operation); };
  if (std::ranges::count_if(unit_kinds(), runs_it) != 1)
    throw std::logic_error("each operation needs exactly one unit");
  return std::ranges::find_if(unit_kinds(), runs_it) - unit_kinds().begin();
}

template <std::size_t... Index>
auto unit_of_each_operation(std::index_sequence<Index...>) {
  return std::array{find_unit(Operation(std::in_place_index<Index>))...};
}

}  // namespace

std::optional<std::size_t> unit_for(const Operation& operation) {
  static const auto units = unit_of_each_operation(std::make_index_sequence<std::variant_size_v<Operation>>());
  return units[operation.index()];
}

std::unique_ptr<Unit> make_model_for(const Operation& operation, const MachineConfig& machine) {
  return unit_kinds()[unit_for(operation).value()]->make_model(machine);
}

std::vector<const UnitKind*> units_used_by(const Program& program) {
  std::vector<const UnitKind*> used(unit_kinds().size());
  for (const NodeProgram& node : program.nodes) {
    for (const Task& task : node.tasks()) {
      if (const auto unit = unit_for(task.operation)) used[*unit] = unit_kinds()[*unit];
    }
  }
  std::erase(used, nullptr);
  return used;
}

std::int64_t node_memory_bits(const Program& program, NodeId node, std::size_t atoms) {
  const NodeProgram& own = program.nodes[node];
  std::int64_t bits = 0;
  for (std::size_t buffer = 0; buffer < own.boxes.size(); ++buffer)
    bits += own.boxes[buffer].points() * program.buffers[buffer].bits;
  for (const Task& task : own.tasks()) {
    if (const auto unit = unit_for(task.operation); unit && task.stage < program.stored_stages)
      bits +=
          unit_kinds()[*unit]->reserved_bits(task.operation, own, *program.kernels, static_cast<std::int64_t>(atoms));
  }
  return bits;
}

}  // namespace farsim
