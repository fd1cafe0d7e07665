#include "units/spread/spread.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr int kLeastDepth = 8;

class Model : public Unit {
 public:
  explicit Model(const MachineConfig& machine) : config_(machine.units.of<SpreadUnitConfig>()), table_(machine.table) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    const auto& spread = std::get<SpreadOp>(operation);
    const SpreadKernel& kernel = memory.kernels->spreads[spread.mesh];
    const std::span<const Atom> atoms = memory.atoms_on(spread.mesh);
    if (memory.has_data)
      spread_atoms(kernel, atoms, memory.program->atom_cells[spread.mesh], memory.buffers[spread.output]);
    return pipeline_cycles(config_, table_, std::ssize(atoms), kernel.weights);
  }

 private:
  SpreadUnitConfig config_;
  TableConfig table_;
};

class Kind : public UnitKind {
 public:
  Kind() : UnitKind("spread", "spread_unit") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().pipelines; },
             {"machine.spread.pipelines", "64", kLanes, "", "each spreads one atom-gridpoint pair a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().row_points; },
             {"machine.spread.row_points",
              "8",
              {1, kMaxSupport},
              "",
              "pipelines that share an atom; only whole groups work"});
    keys.add([](Config& c) { return &c.machine.units.of<SpreadUnitConfig>().depth; },
             {"machine.spread.depth", "8", kDepth, "cycles", "latency of the spreading unit, after the weights"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<SpreadOp>(operation); }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<Model>(machine);
  }

  Workload workload(const Operation& operation, const NodeMemory& memory) const override {
    const auto& spread = std::get<SpreadOp>(operation);
    const SpreadKernel& kernel = memory.kernels->spreads[spread.mesh];
    const std::int64_t atoms = std::ssize(memory.atoms_on(spread.mesh));
    const std::int64_t s = kernel.weights.support;
    return {atoms * (3 * s * kernel.weights.degree + s + s * s + s * s * s),
            reserved_bits(operation, *memory.program, *memory.kernels, atoms) +
                memory.box_of(spread.output).points() * kernel.grid_bits};
  }

  std::int64_t reserved_bits(const Operation& operation, const NodeProgram& node, const KernelSet& kernels,
                             std::int64_t atoms) const override {
    const int mesh = std::get<SpreadOp>(operation).mesh;
    return atoms * atom_bits(kernels.spreads[mesh], node.atom_cells[mesh]);
  }

  BlockShape shape(const Config& config) const override {
    return stencil_shape(*this, config, config.machine.units.of<SpreadUnitConfig>(), kLeastDepth);
  }

  Inventory inventory(const BlockShape& shape) const override {
    const double grid = shape("GridBits");
    const double weight = shape("WeightBits");
    const Inventory lane = 4 * enabled_register(weight) + multiplier(grid, weight, shape("Depth") - 7) +
                           rounding_shifter(grid + weight, grid) + enabled_register(grid);
    const Inventory engine = atom_weights(shape, 1) + stencil_walker(shape, weight) +
                             (shape("Depth") - 1) * enabled_register(kCornerBits + kPointBits + 1) +
                             2 * enabled_register(weight) + rounded_product(shape("ChargeBits"), weight) +
                             rounded_product(grid, weight) + 2 * enabled_register(grid) + shape("RowPoints") * lane;
    return shape("Engines") * engine;
  }
};

}  // namespace

const UnitKind& spread_unit() {
  static const Kind kind;
  return kind;
}

}  // namespace farsim
