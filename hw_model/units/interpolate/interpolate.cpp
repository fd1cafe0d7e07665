#include "units/interpolate/interpolate.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastDepth = 18;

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

class Model : public Unit {
 public:
  explicit Model(const MachineConfig& machine)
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

class Kind : public UnitKind {
 public:
  Kind() : UnitKind("interpolate", "interpolate_unit") {}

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
        {"machine.interpolate.depth", "18", kDepth, "cycles", "latency of the interpolation unit, after the weights"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<InterpolateOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<Model>(machine);
  }

  Workload workload(const Operation& operation, const NodeMemory& memory) const override {
    const auto& interpolate = std::get<InterpolateOp>(operation);
    const int mesh = interpolate.mesh;
    const InterpolationKernel& kernel = memory.kernels->interpolations[mesh];
    const std::int64_t atoms = std::ssize(memory.atoms_on(mesh));
    const std::int64_t s = kernel.weights.support;
    return {
        atoms * (6 * s * kernel.weights.degree + 2 * s * s * s + 3 * s * s + 4 * s + 4),
        atoms * (atom_bits(memory.kernels->spreads[mesh], memory.program->atom_cells[mesh]) + 4 * kernel.force_bits) +
            memory.box_of(interpolate.input).points() * kernel.grid_bits};
  }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram&, const KernelSet& kernels,
                             std::int64_t atoms) const override {
    return atoms * 4 * kernels.interpolations[std::get<InterpolateOp>(operation).mesh].force_bits;
  }

  BlockShape shape(const Config& config) const override {
    BlockShape shape = stencil_shape(*this, config, config.machine.units.of<InterpolationUnitConfig>(), kLeastDepth);
    shape.parameters["ForceBits"] = config.precision.force_bits;
    return shape;
  }

  Inventory inventory(const BlockShape& shape) const override {
    const double grid = shape("GridBits");
    const double pair = 2 * shape("WeightBits");
    const double charge = shape("ChargeBits");
    const double result = 4 * shape("ForceBits");
    const double line_cycles = shape("Depth") - 15;
    const double queued = std::floor((shape("Depth") + 8) / 6);
    const Inventory reducer = 2 * weighted_sum(shape, shape("RowPoints"), line_cycles) + 7 * weighted_sum(shape, 1, 3) +
                              (2 * line_cycles + 3) * flip_flops(pair + 1);
    const Inventory scaler = enabled_register(4 * grid + charge) + rounded_product(grid, charge) + flip_flops(result);
    const Inventory queue = queued * enabled_register(result) + (queued - 1) * mux(result);
    const Inventory engine = atom_weights(shape, 2) + stencil_walker(shape, pair) + reducer +
                             (line_cycles + 6) * flip_flops(charge) + scaler + queue;
    return shape("Engines") * engine + (shape("Engines") - 1) * mux(result);
  }
};

}  // namespace

const UnitKind& interpolate_unit() {
  static const Kind kind;
  return kind;
}

}  // namespace farsim
