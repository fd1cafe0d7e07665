#include <fmt/core.h>

#include "cosim/block.hpp"
#include "cosim/channel.hpp"
#include "cosim/random_table.hpp"
#include "cosim/table_driver.hpp"
#include "golden/weight_tables.hpp"
#include "units/stencil/stencil.hpp"

namespace farsim {

const Block& spread_block();
const Block& interpolate_block();

namespace {

struct TableInput {
  int point = 0;
  std::uint32_t fraction = 0;
};

/// The weights, and their slopes.
using TablePair = std::array<WeightTable, 2>;

/// Returns the cycles from the first input to each output.
std::vector<Cycles> check_inputs(Testbench& bench, const TablePair& tables, const std::vector<TableInput>& inputs) {
  Circuit& circuit = bench.circuit;
  for (int lane : {0, 1}) load_table(circuit, lane, tables[lane]);
  InputChannel in(circuit, "in");
  OutputChannel out(circuit, "out");
  const Port point = circuit.port("in_point_i");
  const Port fraction = circuit.port("in_fraction_i");
  const Port tag = circuit.port("in_tag_i");
  const Port weights = circuit.port("out_weights_o");
  const Port tag_out = circuit.port("out_tag_o");

  const auto check_output = [&](std::size_t index) {
    const TableInput& input = inputs[index];
    const auto describe = [&](const char* what) {
      return fmt::format("the {} in cycle {}, of input {}: point {}, fraction {}", what, circuit.cycle(), index,
                         input.point, input.fraction);
    };
    bench.expect(tag_out.get_signed(), wrap_word(index, tag.bits()), [&] { return describe("tag"); });
    for (int lane : {0, 1}) {
      bench.expect(weights.item(lane, tables[lane].weight_bits).get_signed(),
                   evaluate_weight(tables[lane], input.point, input.fraction),
                   [&] { return describe(lane == 0 ? "weight, from lane 0" : "slope, from lane 1"); });
    }
  };

  const Cycles start = circuit.cycle();
  std::vector<Cycles> times;
  for (std::size_t sent = 0; times.size() < inputs.size(); circuit.tick()) {
    if (in.offer(sent < inputs.size(), bench.stalls)) {
      point.set(inputs[sent].point);
      fraction.set(inputs[sent].fraction);
      tag.set(sent);
    }
    out.listen(bench.stalls);
    circuit.settle();
    if (in.taken()) ++sent;
    if (!out.passes()) continue;
    check_output(times.size());
    times.push_back(circuit.cycle() - start);
  }
  bench.count_vectors(std::ssize(inputs));
  return times;
}

std::vector<Cycles> check_random_inputs(Testbench& bench, int count) {
  const int support = bench.random.between(2, kMaxSupport);
  const TablePair tables{random_table(bench, support), random_table(bench, support)};
  std::vector<TableInput> inputs(count);
  for (TableInput& input : inputs) {
    input = {bench.random.between(0, support - 1),
             static_cast<std::uint32_t>(bench.random.bits() >> (64 - tables[0].position_bits))};
  }
  return check_inputs(bench, tables, inputs);
}

/// The inverse of an odd number modulo 2^64, by Newton's rule.
std::uint64_t inverse_of(std::uint64_t odd) {
  std::uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

/// Sets a piece so that each rounding for this odd argument meets a tie, or misses it by the lowest bit.
void aim_at_ties(Testbench& bench, WeightTable& table, int point, std::uint32_t segment, Word argument) {
  Word rounded = 0;
  for (int power = table.degree; power >= 0; --power) {
    const int dropped = power > 0 ? table.argument_bits() : table.guard_bits;
    const std::uint64_t mask = (std::uint64_t{1} << dropped) - 1;
    const std::uint64_t tie = (mask + 1) / 2 - bench.random.bits() % 2;
    const std::uint64_t low = power > 0 ? tie * inverse_of(argument) : tie;
    const Word sum = wrap_word((bench.random.bits() & ~mask) | (low & mask), table.weight_bits + table.guard_bits);
    table.coefficients[table.index(segment, power, point)] = wrap_word(sum - rounded, table.coefficient_bits());
    rounded = static_cast<Word>(round_shift(Wide{sum} * argument, table.argument_bits()));
  }
}

/// The low bits of a product reach the weight only by a carry, which random inputs hardly ever make.
void check_near_ties(Testbench& bench) {
  const WeightTable blank = blank_table(bench.config.precision, kMaxSupport);
  const Word piece = Word{1} << blank.argument_bits();
  TablePair tables{blank, blank};
  std::vector<TableInput> inputs;
  for (int point = 0; point < kMaxSupport; ++point) {
    for (std::uint32_t segment = 0; segment < 1U << blank.segment_bits; ++segment) {
      const Word argument = wrap_word(bench.random.bits() | 1, blank.argument_bits());
      for (WeightTable& table : tables) aim_at_ties(bench, table, point, segment, argument);
      inputs.push_back({point, static_cast<std::uint32_t>(segment * piece + piece / 2 + argument)});
    }
  }
  check_inputs(bench, tables, inputs);
}

/// A vector is one point and fraction, which gives a weight and a slope.
class TableBlock : public Block {
 public:
  const BlockKind& kind() const override { return table_block_kind(); }
  std::vector<std::string> few_lanes() const override { return {}; }

  /// Each end and the middle of the first and last pieces, for coefficients at the ends of their own range and of the
  /// weights'.
  void check_corners(Testbench& bench) const override {
    WeightTable table = blank_table(bench.config.precision, kMaxSupport);
    const Word widest = largest_word(table.coefficient_bits());
    const Word full = largest_word(table.weight_bits) << table.guard_bits;
    const Word half = (Word{1} << table.guard_bits) / 2;
    const std::array<Word, 8> values{0, 1, half, full, full + half, full + 1, widest, widest + 1};
    for (std::size_t i = 0; i < table.coefficients.size(); ++i) {
      const std::size_t point = i % kMaxSupport;
      const std::size_t power = i / kMaxSupport % (table.degree + 1);
      const bool used = point < 8 ? power == 0 : point >= 16 || power == 1;
      table.coefficients[i] = used ? wrap_word(values[point % 8], table.coefficient_bits()) : 0;
    }
    TablePair tables{table, table};
    for (Word& coefficient : tables[1].coefficients) coefficient = wrap_word(-coefficient, table.coefficient_bits());

    const std::uint32_t piece = 1U << table.argument_bits();
    std::vector<TableInput> inputs;
    for (int point = 0; point < kMaxSupport; ++point) {
      for (const std::uint32_t first : {0U, (1U << table.position_bits) - piece}) {
        for (const std::uint32_t offset : {0U, piece / 2 - 1, piece / 2, piece - 1})
          inputs.push_back({point, first + offset});
      }
    }
    check_inputs(bench, tables, inputs);
    check_near_ties(bench);
  }

  void check_random(Testbench& bench) const override { check_random_inputs(bench, 4000); }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    const InterpolationKernel& kernel = recording.program->kernels->interpolations.front();
    std::vector<TableInput> inputs;
    for (const RecordedTask& task : recording.tasks) {
      if (!std::holds_alternative<InterpolateOp>(task.operation)) continue;
      for (const Atom& atom : task.memory.atoms_on(0)) {
        for (const std::uint32_t fraction : atom.fraction) {
          for (int point = 0; point < kernel.weights.support; ++point) inputs.push_back({point, fraction});
        }
      }
    }
    check_inputs(bench, {kernel.weights, kernel.slopes}, inputs);
  }

  void check_timing(Testbench& bench) const override {
    constexpr int kInputs = 100;
    const TableConfig& unit = bench.config.machine.table;
    const Cycles latency = table_cycles(unit, bench.config.precision.table_degree);
    const std::vector<Cycles> times = check_random_inputs(bench, kInputs);
    const std::string depth =
        advise_on_depth("machine.table.depth", unit.depth, kind().shape(bench.config).parameters.at("Depth"));
    const std::string rate = "no key sets this: the RTL must take an input a cycle to feed an engine";
    bench.expect_latency({times.front(), latency}, depth);
    bench.expect_interval({ceil_div<Cycles>(times.back() - times.front(), kInputs - 1), 1}, rate);
    bench.expect_cycles({times.back() + 1, latency + kInputs}, "100 inputs", times.front() == latency ? rate : depth);
  }

  /// A node's evaluators are inside these two units.
  void install(const Config&, const CircuitMaker&, RtlParts&) const override {}
  std::vector<const Block*> hosts() const override { return {&spread_block(), &interpolate_block()}; }

  std::vector<Fault> faults() const override {
    return {
        {"truncation for rounding", "rounded_product.sv", " | Half", ""},
        {"saturation one too low", "table_evaluator.sv", "WeightBits'(-Limit)", "WeightBits'(~Limit)"},
        {"lost stall in a coefficient's read", "horner_step.sv", ".read_i(enable_i)", ".read_i(1'b1)"},
        {"unsigned multiply", "multiply_add.sv", "a_i * $signed(", "a_i * $unsigned("},
        {"the first stage's valid bit misses its reset", "table_evaluator.sv", "valid_q <= '0;",
         "valid_q <= Stages'(valid_q[0]);"},
        {"the output waits for ready", "table_evaluator.sv",
         "out_valid_o = valid_q[Stages-1];\n  assign enable      = !out_valid_o",
         "out_valid_o = valid_q[Stages-1] && out_ready_i;\n  assign enable = !valid_q[Stages-1]"},
        {"the tag is cut to 7 bits", "table_evaluator.sv", ".value_i(in_tag_i)", ".value_i(TagBits'(in_tag_i[6:0]))"}};
  }
};

}  // namespace

const Block& table_block() {
  static const TableBlock block;
  return block;
}

}  // namespace farsim
