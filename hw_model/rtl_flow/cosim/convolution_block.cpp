// A vector is one output of one task: a sum over its taps.

#include <fmt/core.h>

#include <cmath>

#include "cosim/block.hpp"
#include "cosim/convolution_driver.hpp"
#include "cosim/grid_tasks.hpp"
#include "units/convolution/convolution.hpp"

namespace farsim {
namespace {

/// Makes up kernels and tasks for them, and streams those through the RTL.
class ConvolutionTrial {
 public:
  explicit ConvolutionTrial(Testbench& bench)
      : tasks(bench), bench_(bench), rtl_(make_convolution_driver(bench.circuit, bench.config, bench.stalls.fork())) {}

  /// A task for all the taps of a new kernel, with random taps, inputs and held outputs.
  ConvolveOp add(Box outputs, int taps, int rows = 1) {
    const PrecisionConfig& precision = bench_.config.precision;
    Random& random = bench_.random;
    ConvolutionKernel& kernel = tasks.kernels.convolutions.emplace_back();
    kernel.axis = random.between(0, 2);
    kernel.shift = random.between(0, precision.grid_bits + precision.kernel_bits);
    kernel.grid_bits = precision.grid_bits;
    kernel.kernel_bits = precision.kernel_bits;
    kernel.rows.resize(rows);
    for (TapRow& row : kernel.rows) {
      if (rows > 1) row.offset[(kernel.axis + random.between(1, 2)) % 3] = random.between(-2, 2);
      row.taps.resize(&row == kernel.rows.data() ? taps : random.between(1, taps));
      for (Word& tap : row.taps) tap = bench_.random_word(precision.kernel_bits);
    }
    const Int3 period{7, 6, 5};
    const BufferId input = tasks.add_buffer(period, {{}, period});
    const BufferId output = tasks.add_buffer({4096, 4096, 4096}, outputs);
    return {static_cast<int>(tasks.kernels.convolutions.size() - 1), input, output, {0, taps}};
  }

  ConvolveOp add_random() {
    Random& random = bench_.random;
    // Up to several outputs for each lane, so that the last lanes have work too.
    const int side = random.between(
        1, 8 + static_cast<int>(2 * std::cbrt(bench_.config.machine.units.of<ConvolutionConfig>().multipliers)));
    Box outputs;
    for (int axis : kAxes) {
      outputs.origin[axis] = random.between(0, 9);
      outputs.size[axis] = random.between(1, side);
    }
    const ConvolveOp task = add(outputs, random.between(1, 17), random.between(0, 3) == 0 ? random.between(2, 4) : 1);
    const int resampling = random.between(0, 5);
    if (resampling == 0) kernel_of(task).down = 1 << random.between(1, 2);
    if (resampling == 1) kernel_of(task).up = 1 << random.between(1, 3);
    return task;
  }

  ConvolutionKernel& kernel_of(const ConvolveOp& task) { return tasks.kernels.convolutions[task.kernel]; }

  std::vector<Testbench::TaskCycles> run(const std::vector<ConvolveOp>& batch) {
    for (const ConvolveOp& task : batch) bench_.count_vectors(tasks.buffer(task.output).box().points());
    const std::string text = fmt::format("a stream of {} convolutions", batch.size());
    return tasks.expect(*rtl_, std::vector<Operation>(batch.begin(), batch.end()), text);
  }

  GridTasks tasks;

 private:
  Testbench& bench_;
  std::unique_ptr<StreamingUnit> rtl_;
};

class ConvolutionBlock : public Block {
 public:
  const BlockKind& kind() const override { return convolution_unit(); }

  Design design(const Config& config) const override {
    require_buildable_lanes(config.machine.units.of<ConvolutionConfig>().multipliers,
                            "machine.convolution.multipliers");
    return Block::design(config);
  }

  std::vector<std::string> few_lanes() const override { return {"machine.convolution.multipliers=5"}; }

  void check_corners(Testbench& bench) const override {
    const PrecisionConfig& precision = bench.config.precision;
    const Word word = largest_word(precision.grid_bits);
    const Word tap = largest_word(precision.kernel_bits);
    for (const int shift : {0, 1, precision.kernel_bits, precision.grid_bits + precision.kernel_bits}) {
      // The ends of both ranges, and sums that a shift of one turns into ties.
      for (const Word input : {-word - 1, word, Word{1}, Word{-1}}) {
        ConvolutionTrial trial(bench);
        std::vector<ConvolveOp> batch;
        for (const Word each_tap : {-tap - 1, tap, Word{1}}) {
          const ConvolveOp& task = batch.emplace_back(trial.add({{}, {1, 1, 1}}, 40));
          trial.kernel_of(task).rows[0].taps.assign(40, each_tap);
          trial.kernel_of(task).shift = shift;
          trial.tasks.fill(task.input, input);
        }
        trial.run(batch);
      }
    }
    check_overflows(bench);
    check_fullest_sum(bench);
    check_long_streams(bench);

    ConvolutionTrial trial(bench);
    ConvolveOp no_taps = trial.add({{}, {3, 1, 1}}, 2);
    no_taps.taps = {2, 2};
    trial.run({trial.add({{}, {0, 2, 2}}, 3), no_taps, trial.add({{}, {2, 2, 2}}, 1)});
  }

  /// Each kernel's taps come in two tasks, and two kernels add to one output, as the terms of a last round do.
  void check_random(Testbench& bench) const override {
    ConvolutionTrial trial(bench);
    std::vector<ConvolveOp> inner;
    std::vector<ConvolveOp> outer;
    for (int i = 0; i < 8; ++i) {
      ConvolveOp task = trial.add_random();
      if (bench.random.between(0, 1) == 0) {
        task.taps.first = bench.random.between(1, task.taps.end);
        inner.push_back({task.kernel, task.input, task.output, {0, task.taps.first}, false});
      }
      outer.push_back(task);
    }
    outer.push_back(trial.add(trial.tasks.buffer(outer.back().output).box(), 2));
    outer.back().output = outer[outer.size() - 2].output;
    trial.run(inner);
    trial.run(outer);
  }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    expect_recorded_tasks(bench, recording, convolution_unit(),
                          *make_convolution_driver(bench.circuit, bench.config, bench.stalls.fork()), 1);
  }

  void check_timing(Testbench& bench) const override {
    ConvolutionTrial trial(bench);
    std::vector<ConvolveOp> batch{trial.add({{}, {1, 1, 1}}, 1)};
    trial.kernel_of(batch[0]).shift = 0;  // So that no rounding hides a fault from the task that is easiest to read.
    for (const int side : {3, 4, 8}) {
      for (const int taps : {4, 5, 17}) batch.push_back(trial.add({{}, {side, side, side}}, taps));
    }
    for (int i = 0; i < 30; ++i) batch.push_back(trial.add_random());
    const std::vector<Testbench::TaskCycles> cycles = trial.run(batch);
    const std::string depth =
        advise_on_depth("machine.convolution.depth", bench.config.machine.units.of<ConvolutionConfig>().depth,
                        kind().shape(bench.config).parameters.at("Depth"));
    bench.expect_latency({cycles[0].rtl.latency, cycles[0].model.latency}, depth);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Box& outputs = trial.tasks.buffer(batch[i].output).box();
      expect_task_cycles(bench, cycles[i], fmt::format("{} outputs of {} taps", outputs.points(), batch[i].taps.end),
                         "machine.convolution", "convolution_cycles()", depth);
    }
  }

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.units[&convolution_unit()] = [&config, make_circuit] {
      return make_convolution_driver(make_circuit(), config, {});
    };
  }

  std::vector<Fault> faults() const override {
    return {
        {"a pair of inputs is not sign-extended", "convolution_lane.sv", "(GridBits + 1)'(lower_i)",
         "(GridBits + 1)'($unsigned(lower_i))"},
        {"a task with no taps multiplies stale operands", "convolution_unit.sv", "(task_slots_i != '0)", "(1'b1)"},
        {"an overflow by rounding is missed", "round_shift.sv", "rounded[OutWidth] != rounded[OutWidth-1]",
         "halves[OutWidth+1] != halves[OutWidth]"},
        {"the accumulators ignore a stall", "convolution_unit.sv", "(advance && multiplied_valid)",
         "(multiplied_valid)"},
        {"partial sums are dropped", "convolution_lane.sv", "resume_i ? partial_i : '0", "'0"},
        {"a valid bit misses its reset", "convolution_unit.sv", "{valid_q, result_valid_o} <= '0;", "valid_q <= '0;"},
        {"a result waits for ready", "convolution_unit.sv", "advance = !result_valid_o || result_ready_i;",
         "advance = result_ready_i;"},
        {"a result's index is cut to 16 bits", "convolution_unit.sv", "<= multiplied.first_output;",
         "<= 32'(multiplied.first_output[15:0]);"},
        {"a tag is cut to 7 bits", "convolution_unit.sv", "partial_tag_o    = multiplied.tag;",
         "partial_tag_o = 8'(multiplied.tag[6:0]);"}};
  }

 private:
  /// More tasks than there are tags, and then more outputs than 16 bits count. Each has its taps in two halves.
  static void check_long_streams(Testbench& bench) {
    ConvolutionTrial trial(bench);
    std::vector<ConvolveOp> inner;
    std::vector<ConvolveOp> outer;
    for (int i = 0; i <= 260; ++i) {
      ConvolveOp& task = outer.emplace_back(trial.add({{}, i < 260 ? Int3{2, 1, 1} : Int3{41, 41, 40}}, 2));
      task.taps.first = 1;
      inner.push_back({task.kernel, task.input, task.output, {0, 1}, false});
    }
    trial.run(inner);
    trial.run(outer);
    expect_long_tasks_go_on(bench, "task", "task_outputs_i", {{"task_slots_i", 1}});
    expect_long_tasks_go_on(bench, "task", "task_slots_i", {{"task_outputs_i", 1}});
    bench.circuit.reset();
  }

  /// In every lane, sums that only their rounding takes out of the range or into it, and each single bit past it.
  static void check_overflows(Testbench& bench) {
    const PrecisionConfig& precision = bench.config.precision;
    const Word word = largest_word(precision.grid_bits);
    const int lanes = bench.config.machine.units.of<ConvolutionConfig>().multipliers;
    ConvolutionTrial trial(bench);
    std::vector<ConvolveOp> batch;
    const auto add = [&](Word input, const std::vector<Word>& taps, int shift) {
      const ConvolveOp& task = batch.emplace_back(trial.add({{}, {lanes, 1, 1}}, static_cast<int>(taps.size())));
      trial.kernel_of(task).rows[0].taps = taps;
      trial.kernel_of(task).shift = shift;
      trial.tasks.fill(task.input, input);
    };
    // 2^bits - 1 is a multiple of three for even bits, and 2^bits + 1 for odd ones.
    for (const Word halves : {2 * word + 1, 2 * word + 3}) {
      for (const Word sign : {-1, 1}) add(sign * halves / 3, {3}, 1);
    }
    for (int bit = 0; bit < precision.kernel_bits - 1; ++bit) {
      for (const Word input : {word / 2 + 1, -word - 1}) add(input, {Word{1} << bit}, 0);
    }
    for (int bit = 0; bit < 8; ++bit) {
      std::vector<Word> taps((1 << bit) + 1, -largest_word(precision.kernel_bits) - 1);
      taps[0] = 0;
      add(-word - 1, taps, 0);
    }
    trial.run(batch);
  }

  /// As many of the largest products as the accumulators are built for.
  static void check_fullest_sum(Testbench& bench) {
    const PrecisionConfig& precision = bench.config.precision;
    constexpr int kTaps = 1 << (kConvolutionSlotBits - 1);
    ConvolutionTrial trial(bench);
    ConvolveOp task = trial.add({{}, {1, 1, 1}}, kTaps);
    trial.kernel_of(task).rows[0].taps.assign(kTaps, -largest_word(precision.kernel_bits) - 1);
    trial.tasks.fill(task.input, -largest_word(precision.grid_bits) - 1);
    task.last = false;
    trial.run({task});
  }
};

}  // namespace

const Block& convolution_block() {
  static const ConvolutionBlock block;
  return block;
}

}  // namespace farsim
