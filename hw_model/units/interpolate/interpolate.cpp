#include "units/interpolate/interpolate.hpp"

#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastInterpolateDepth = 18;

Inventory weighted_sum(const BlockShape& shape, double terms, double cycles) {
  const double grid = shape("GridBits");
  const double weight = shape("WeightBits");
  const double sum = grid + weight + kPointBits;
  const Inventory end = mask(sum) + enabled_register(sum) + rounding_shifter(sum, grid) + flip_flops(grid + 2 * cycles);
  if (terms == 1 && cycles == 3) return multiply_add(grid, weight, 1) + carry_save(sum) + end;
  const double factor_cycles = cycles > 4 ? 1 : 0;
  const double group_cycles = cycles > 5 ? 1 : 0;
  const Inventory term = factor_cycles * flip_flops(grid + weight) +
                         multiplier(grid, weight, cycles - 2 - factor_cycles - group_cycles) + carry_save(sum);
  return terms * term + group_cycles * std::ceil(terms / 4) * (adder(sum) + flip_flops(sum)) + adder(sum) + end;
}

StencilParts interpolate_engine(const BlockShape& shape) {
  const double grid = shape("GridBits");
  const double pair = 2 * shape("WeightBits");
  const double charge = shape("ChargeBits");
  const double result = 4 * shape("ForceBits");
  const double line_cycles = shape("Depth") - 15;
  const double queued = std::floor((shape("Depth") + 8) / 6);
  StencilParts own;
  own.atom = (line_cycles + 6) * flip_flops(charge) + enabled_register(4 * grid + charge) +
             rounded_product(grid, charge) + flip_flops(result) + queued * enabled_register(result) +
             (queued - 1) * mux(result);
  own.weight = atom_weights(shape, 2);
  own.plane = 4 * weighted_sum(shape, 1, 3);
  own.line = 3 * weighted_sum(shape, 1, 3);
  own.row = stencil_walker(shape, pair) + (2 * line_cycles + 3) * flip_flops(pair + 1);
  own.point = 2 / shape("RowPoints") * weighted_sum(shape, shape("RowPoints"), line_cycles);
  return own;
}

Inventory prefetcher(const BlockShape& node) {
  return fifo_in_ram(kCornerBits, 8) + ram(node("RowPoints") * node("GridBits"), 16) +
         enabled_register(6 * kPointBits) + adder(6 * kPointBits + kCornerBits) + mask(kCornerBits);
}

Inventory interpolate_copy_port(const BlockShape& node) {
  const double lanes = node("RowPoints");
  return fifo_of_two(kCornerBits + kPointBits) + row_addresser(node, 1) +
         bank_scheduler(node, lanes, node("CopyBits"), 0, 1) + bank_gatherer(node, lanes);
}

class InterpolateModel : public Unit {
 public:
  explicit InterpolateModel(const MachineConfig& machine)
      : config_(machine.units.of<InterpolationUnitConfig>()), table_(machine.table) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& interpolate = std::get<InterpolateOp>(operation);
    const int mesh = interpolate.mesh;
    const InterpolationKernel& kernel = memory.kernels->interpolations[mesh];
    if (memory.has_data) {
      interpolate_atoms(kernel, memory.atoms_on(mesh), memory.program->atom_cells[mesh],
                        memory.buffers[interpolate.input], memory.results_on(mesh));
    }
    return pipeline_cycles(config_, table_, std::ssize(memory.atoms_on(mesh)), kernel.weights);
  }

 private:
  InterpolationUnitConfig config_;
  TableConfig table_;
};

class InterpolateFeeder : public Feeder {
 public:
  InterpolateFeeder(const MachineConfig& machine, const MemoryShape& memory) : machine_(machine), memory_(memory) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    // Rows are fetched ahead while the weights are evaluated, so the copies add no latency.
    const StencilTask task = stencil_task(std::get<InterpolateOp>(operation), memory);
    TaskCost cost = stencil_cost(task, 2, 0, machine_.units.of<InterpolationUnitConfig>(), machine_.table, memory_);
    const std::int64_t s = task.weights.support;
    cost.multiplies = std::ssize(task.atoms) * (6 * s * task.weights.degree + 2 * s * s * s + 3 * s * s + 4 * s + 4);
    return cost;
  }

 private:
  const MachineConfig& machine_;
  MemoryShape memory_;
};

class InterpolateKind : public UnitKind {
 public:
  InterpolateKind() : UnitKind("interpolate", "interpolate_unit", "pipelines") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<InterpolationUnitConfig>().pipelines; },
             {"machine.interpolate.pipelines", "64", kLanes, "", "each interpolates one atom-gridpoint pair a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<InterpolationUnitConfig>().row_points; },
             {"machine.interpolate.row_points",
              "8",
              {1, kMaxSupport},
              "",
              "pipelines that share an atom; only whole groups work"});
    keys.add(
        [](Config& c) { return &c.machine.units.of<InterpolationUnitConfig>().depth; },
        {"machine.interpolate.depth", "21", kDepth, "cycles", "latency of the interpolation unit, after the weights"});
    keys.add([](Config& c) { return &c.machine.units.of<InterpolationUnitConfig>().units; },
             {"machine.interpolate.units",
              "1",
              {1, kMaxUnits},
              "",
              "each has that many pipelines, and takes one atom a cycle"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<InterpolateOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<InterpolateModel>(machine);
  }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return std::make_unique<InterpolateFeeder>(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override {
    return std::int64_t{machine.units.of<InterpolationUnitConfig>().units} *
           machine.units.of<InterpolationUnitConfig>().pipelines;
  }
  std::string advice_on_lanes() const override { return advice_on_engines(name); }

  std::map<std::string, std::int64_t> parameters_in_node(const Config& config,
                                                         const MemoryShape& memory) const override {
    return with_copies(shape(config).parameters, config.machine.units.of<InterpolationUnitConfig>(), memory);
  }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram&, const KernelSet& kernels,
                             std::int64_t atoms) const override {
    return atoms * 4 * kernels.interpolations[std::get<InterpolateOp>(operation).mesh].force_bits;
  }

  BlockShape shape(const Config& config) const override {
    BlockShape shape =
        stencil_shape(*this, config, config.machine.units.of<InterpolationUnitConfig>(), kLeastInterpolateDepth);
    shape.parameters["ForceBits"] = config.precision.force_bits;
    return shape;
  }

  Inventory inventory(const BlockShape& shape) const override {
    const StencilParts own = interpolate_engine(shape);
    return shape("Engines") *
               (own.atom + own.weight + own.plane + own.line + own.row + shape("RowPoints") * own.point) +
           (shape("Engines") - 1) * mux(4 * shape("ForceBits"));
  }

  Inventory inventory_in_node(const BlockShape& node) const override {
    return node("Units") * (inventory(node) + node("Engines") * prefetcher(node)) +
           node("Copies") * interpolate_copy_port(node) + stencil_task_parts();
  }

  std::vector<EventKind> events(const BlockShape& node) const override {
    StencilParts own = interpolate_engine(node);
    own.copy_row = prefetcher(node) + interpolate_copy_port(node);
    own.copy_word = copy_word(node);
    return own.events();
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<InterpolationUnitConfig>().depth, kLeastInterpolateDepth, {53.5, 53.5, 41.6, 30.7}},
            table_staging(machine)};
  }

  int lanes_in_group(const MachineConfig& machine) const override {
    return machine.units.of<InterpolationUnitConfig>().row_points;
  }
  std::int64_t wanted_copies(const MachineConfig& machine) const override {
    const auto& unit = machine.units.of<InterpolationUnitConfig>();
    return std::int64_t{unit.units} * unit.engines();
  }
};

}  // namespace

StencilTask stencil_task(const InterpolateOp& interpolate, const NodeMemory& memory) {
  return {memory.atoms_on(interpolate.mesh), memory.kernels->interpolations[interpolate.mesh].weights,
          memory.box_of(interpolate.input), memory.whole->buffers[interpolate.input].size,
          memory.traversal_of(interpolate.input)};
}

const UnitKind& interpolate_unit() {
  static const InterpolateKind kind;
  return kind;
}

}  // namespace farsim
