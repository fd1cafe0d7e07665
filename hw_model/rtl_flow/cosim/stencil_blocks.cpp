// Spreading and interpolation. For both, a vector is one atom with its whole stencil.

#include <fmt/core.h>

#include <utility>

#include "core/errors.hpp"
#include "cosim/block.hpp"
#include "cosim/random_table.hpp"
#include "cosim/stencil_drivers.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

constexpr int kMostEngines = 256;

/// A node with random tables, atoms and grid.
struct StencilCase {
  KernelSet kernels;
  NodeProgram program;
  std::vector<Atom> atoms;
  Subgrid grid;

  StencilCase(Testbench& bench, int support, int atom_count, const Int3& cells = {3, 4, 2}) : atoms(atom_count) {
    const PrecisionConfig& precision = bench.config.precision;
    Random& random = bench.random;
    const auto shift = [&](int most) {
      return random.between(0, 3) == 0 ? random.between(0, most) : precision.weight_bits + random.between(-2, 2);
    };
    kernels.spreads.resize(1);
    kernels.interpolations.resize(1);
    kernels.spreads[0] = {random_table(bench, support), precision.charge_bits, precision.grid_bits,
                          shift(precision.grid_bits + precision.weight_bits - 1)};
    kernels.interpolations[0] = {kernels.spreads[0].weights, random_table(bench, support),
                                 precision.charge_bits,      precision.grid_bits,
                                 precision.force_bits,       shift(precision.weight_bits + 5)};

    const Box home{{1, 0, 2}, cells};
    program.atom_cells = {home};
    program.boxes = {stencil_cover(home, support)};
    grid.reset(program.boxes[0].size, program.boxes[0], precision.grid_bits);
    for (std::size_t i = 0; i < grid.words().size(); ++i) grid.words().write(i, bench.random_word(precision.grid_bits));
    for (Atom& atom : atoms) {
      atom.charge = static_cast<std::int32_t>(bench.random_word(precision.charge_bits));
      for (int axis : kAxes) {
        atom.cell[axis] = home.origin[axis] + random.between(0, cells[axis] - 1);
        atom.fraction[axis] = static_cast<std::uint32_t>(random.bits() >> (64 - precision.position_bits));
      }
    }
  }

  /// The largest products and sums: every weight, charge and grid value at one end of its range.
  void push_to_limits(int weight_sign, int value_sign) {
    const auto limit = [](int sign, int bits) { return sign > 0 ? largest_word(bits) : -largest_word(bits) - 1; };
    for (WeightTable* table :
         {&kernels.spreads[0].weights, &kernels.interpolations[0].weights, &kernels.interpolations[0].slopes}) {
      for (Word& coefficient : table->coefficients) {
        if (coefficient != 0) coefficient = limit(weight_sign, table->coefficient_bits() - 1);
      }
    }
    for (Atom& atom : atoms) atom.charge = static_cast<std::int32_t>(limit(value_sign, kernels.spreads[0].charge_bits));
    for (std::size_t i = 0; i < grid.words().size(); ++i) grid.words().write(i, limit(value_sign, grid.words().bits()));
    kernels.interpolations[0].sum_shift = kernels.spreads[0].weights.weight_bits + 4;
  }

  NodeMemory memory() const {
    NodeMemory memory;
    memory.kernels = &kernels;
    memory.program = &program;
    memory.has_data = true;
    memory.atoms = atoms;
    memory.results.resize(atoms.size());
    memory.buffers = {grid};
    return memory;
  }
};

class StencilBlock : public Block {
 public:
  StencilBlock(const Operation& operation, const UnitKind& unit) : operation_(operation), unit_(unit) {}

  const BlockKind& kind() const override { return unit_; }

  Design design(const Config& config) const override {
    const PipelineConfig& unit = unit_of(config);
    if (unit.engines() > kMostEngines) {
      throw InfeasibleError(fmt::format("the RTL is built with at most {} engines: lower {} to {}", kMostEngines,
                                        key("pipelines"), kMostEngines * unit.engine_lanes()));
    }
    return Block::design(config);
  }

  std::vector<std::string> few_lanes() const override { return {key("pipelines") + "=6", key("row_points") + "=3"}; }

  void check_corners(Testbench& bench) const override {
    const int engines = unit_of(bench.config).engines();
    for (int support = 2; support <= kMaxSupport; ++support) check_case(bench, StencilCase(bench, support, 1));
    for (const int weight_sign : {-1, 1}) {
      for (const int value_sign : {-1, 1}) {
        StencilCase extreme(bench, kMaxSupport, 2);
        extreme.push_to_limits(weight_sign, value_sign);
        check_case(bench, extreme);
      }
    }
    // Corners over the port's whole range, and enough short atoms for a stall to fill every queue.
    for (int axis : kAxes) {
      Int3 cells{1, 1, 1};
      cells[axis] = 2 * kMaxGridSide - kMaxSupport;
      check_case(bench, StencilCase(bench, 2, 200 * engines, cells));
      // In each engine, a row that carries into a place's top bit.
      cells[axis] = kMaxGridSide;
      StencilCase far(bench, std::min(kMaxSupport, unit_of(bench.config).engine_lanes() + 1), engines, cells);
      for (Atom& atom : far.atoms) atom.cell[axis] = far.program.atom_cells[0].end(axis) - 1;
      check_case(bench, far);
    }
  }

  void check_random(Testbench& bench) const override {
    const bool wide = bench.random.between(0, 3) == 0;
    const int support = wide ? bench.random.between(9, kMaxSupport) : bench.random.between(2, 8);
    const int most_atoms = unit_of(bench.config).engines() * (wide ? 3 : 200);
    check_case(bench, StencilCase(bench, support, bench.random.between(1, most_atoms)));
  }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    for (const RecordedTask& task : recording.tasks) {
      if (unit_.runs(task.operation)) check(bench, task.operation, task.memory);
    }
  }

  /// The supports give an engine that waits for its rows, for its weights, and for the rows of a long line.
  void check_timing(Testbench& bench) const override {
    const PipelineConfig& unit = unit_of(bench.config);
    const std::string rate = advise_on_rate(key("pipelines"), "pipeline_cycles()");
    const std::string depth = advise_on_latency(bench.config);
    for (const int support : {8, 2, 3, 11}) {
      const auto cycles_of = [&](int atoms) { return check_case(bench, StencilCase(bench, support, atoms)); };
      const CyclePair one = cycles_of(1);
      bench.expect_latency(one, depth);
      const CyclePair before = cycles_of(5 * unit.engines());
      const CyclePair after = cycles_of(6 * unit.engines());
      bench.expect_interval({after.rtl - before.rtl, after.model - before.model}, rate);
      bench.expect_cycles(cycles_of(61), fmt::format("61 atoms of support {}", support),
                          one.rtl == one.model ? rate : depth);
    }
  }

 protected:
  virtual const PipelineConfig& unit_of(const Config& config) const = 0;
  virtual std::unique_ptr<RtlUnit> checked_unit(Testbench& bench, const NodeMemory& memory) const = 0;

 private:
  std::string key(const char* part) const { return "machine." + name() + "." + part; }

  /// The latency includes the table's.
  std::string advise_on_latency(const Config& config) const {
    const auto built = kind().shape(config).parameters;
    return config.machine.table.depth < built.at("TableDepth")
               ? advise_setting("machine.table.depth", built.at("TableDepth"))
               : advise_on_depth(key("depth"), unit_of(config).depth, built.at("Depth"));
  }

  CyclePair check_case(Testbench& bench, const StencilCase& node) const {
    return check(bench, operation_, node.memory());
  }

  CyclePair check(Testbench& bench, const Operation& operation, const NodeMemory& memory) const {
    const std::string vector =
        fmt::format("{} atoms of support {}", memory.atoms.size(), memory.kernels->spreads[0].weights.support);
    const Testbench::TaskCycles cycles = bench.expect_task(*checked_unit(bench, memory), operation, memory, vector);
    bench.count_vectors(std::ssize(memory.atoms));
    return {cycles.rtl.latency, cycles.model.latency};
  }

  Operation operation_;
  const UnitKind& unit_;
};

class SpreadBlock : public StencilBlock {
 public:
  SpreadBlock() : StencilBlock(SpreadOp{}, spread_unit()) {}

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.units[&spread_unit()] = [&config, make_circuit] {
      return std::make_unique<RtlSpreadUnit>(make_circuit(), config.machine.units.of<SpreadUnitConfig>());
    };
  }

  std::vector<Fault> faults() const override {
    return {{"lost sign extension", "round_shift.sv", "doubled >>> shift_i", "doubled >> shift_i"},
            {"lost stall beside the pipeline", "spread_engine.sv", ".enable_i(enable), .value_i(weight_y)",
             ".enable_i(1'b1), .value_i(weight_y)"},
            {"off by one at the end of a line", "stencil_walker.sv", "points_left <= FullRow", "points_left < FullRow"},
            {"the table's first point is ignored", "atom_weights.sv", "first_point_i + point_q", "point_q"},
            {"a bubble between atoms", "atom_weights.sv", " || (axis_ends && !axes_left_q[1])", ""},
            {"a valid bit misses its reset", "spread_engine.sv", "valid_q <= '0;", "valid_q <= valid_q & Stages'(4);"},
            {"a row waits for ready", "spread_engine.sv",
             "row_valid_o = valid_q[Stages-1];\n  assign enable      = !row_valid_o",
             "row_valid_o = valid_q[Stages-1] && row_ready_i;\n  assign enable = !valid_q[Stages-1]"},
            {"a place is cut to 12 bits", "stencil_walker.sv", "corner[PlaceBits+:PlaceBits] + PlaceBits'(middle_q)",
             "1'b0, corner[PlaceBits+:12] + 12'(middle_q)"}};
  }

 private:
  const PipelineConfig& unit_of(const Config& config) const override {
    return config.machine.units.of<SpreadUnitConfig>();
  }

  /// Compares each value before it is lost in a sum, so that a mismatch can name its atom.
  std::unique_ptr<RtlUnit> checked_unit(Testbench& bench, const NodeMemory& memory) const override {
    struct Stencil {
      const Atom* atom = nullptr;
      std::vector<Word> values;
    };
    const SpreadKernel& kernel = memory.kernels->spreads[0];
    const Int3 size = kernel.weights.support * Int3{1, 1, 1};
    auto listener = [&bench, &memory, &kernel, size, lanes = unit_of(bench.config).engine_lanes(),
                     by_engine = std::vector<Stencil>(unit_of(bench.config).engines())](
                        std::size_t index, const Int3& point, Word value) mutable {
      const Atom& atom = memory.atoms[index];
      Stencil& golden = by_engine[index % by_engine.size()];
      if (std::exchange(golden.atom, &atom) != &atom) {
        golden.values.assign(product(size), 0);
        spread_atom(kernel, atom, golden.values.data(), x_fastest(size));
      }
      bench.expect(value, wrap_word(golden.values[flat_index(point, size)], kernel.grid_bits), [&] {
        return fmt::format(
            "lane {} of engine {} in cycle {}: point ({}, {}, {}) of atom {} (charge {}, fractions {}, {}, {}), "
            "support {}, shift {}",
            point[0] % lanes, index % by_engine.size(), bench.circuit.cycle(), point[0], point[1], point[2], index,
            atom.charge, atom.fraction[0], atom.fraction[1], atom.fraction[2], size[0], kernel.point_shift);
      });
    };
    return std::make_unique<RtlSpreadUnit>(bench.circuit, unit_of(bench.config), bench.stalls.fork(),
                                           std::move(listener));
  }
};

class InterpolateBlock : public StencilBlock {
 public:
  InterpolateBlock() : StencilBlock(InterpolateOp{}, interpolate_unit()) {}

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.units[&interpolate_unit()] = [&config, make_circuit] {
      return std::make_unique<RtlInterpolationUnit>(make_circuit(), config.machine.units.of<InterpolationUnitConfig>());
    };
  }

  std::vector<Fault> faults() const override {
    return {
        {"sum one bit too narrow", "weighted_sum.sv", "ProductBits + stencil_pkg::PointBits", "ProductBits + 3"},
        {"one credit too many", "interpolate_engine.sv", "!= PromiseBits'(QueuedResults)",
         "!= PromiseBits'(QueuedResults + 1)"},
        {"one extra pipeline stage", "interpolate_engine.sv",
         "fifo #(.Width(4 * ForceBits), .Depth(QueuedResults)) u_results (\n"
         "      .clk_i, .rst_ni, .in_valid_i(scaled_valid), .in_ready_o(queue_has_room), .in_data_i(scaled),",
         "logic [4*ForceBits:0] late_q;\n"
         "always_ff @(posedge clk_i) late_q <= {scaled, rst_ni && scaled_valid};\n"
         "fifo #(.Width(4 * ForceBits), .Depth(QueuedResults)) u_results (\n"
         ".clk_i, .rst_ni, .in_valid_i(late_q[0]), .in_ready_o(queue_has_room), .in_data_i(late_q[4*ForceBits:1]),"},
        {"a read misses its reset", "interpolate_engine.sv", "read_q <= rst_ni && read;", "read_q <= read;"},
        {"a read waits for ready", "interpolate_engine.sv", "= walk_valid && has_place;",
         "= walk_valid && has_place && read_ready_i;"},
        {"a result waits for ready", "interpolate_unit.sv", "= engine_valid[out_turn];",
         "= engine_valid[out_turn] && result_ready_i;"},
        {"a place is cut to 12 bits", "interpolate_engine.sv", "{place[0+:PlaceBits],", "{1'b0, place[0+:12],"}};
  }

 private:
  const PipelineConfig& unit_of(const Config& config) const override {
    return config.machine.units.of<InterpolationUnitConfig>();
  }

  std::unique_ptr<RtlUnit> checked_unit(Testbench& bench, const NodeMemory&) const override {
    return std::make_unique<RtlInterpolationUnit>(bench.circuit, unit_of(bench.config), bench.stalls.fork());
  }
};

}  // namespace

const Block& spread_block() {
  static const SpreadBlock block;
  return block;
}

const Block& interpolate_block() {
  static const InterpolateBlock block;
  return block;
}

}  // namespace farsim
