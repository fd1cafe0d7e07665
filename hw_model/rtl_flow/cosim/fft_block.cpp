// A vector is one complex word of a line, through all the passes of one task.

#include <fmt/core.h>

#include <algorithm>

#include "cosim/block.hpp"
#include "cosim/fft_driver.hpp"
#include "cosim/fft_sweeps.hpp"
#include "cosim/grid_tasks.hpp"
#include "golden/fft_passes.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

bool has_radix(const Config& config, int radix) {
  const std::vector<int>& radices = config.machine.units.of<FftConfig>().radices;
  return std::find(radices.begin(), radices.end(), radix) != radices.end();
}

/// Makes up lines and passes for them, and streams those through the RTL.
class FftTrial {
 public:
  explicit FftTrial(Testbench& bench)
      : tasks(bench),
        bench_(bench),
        random_(bench.random),
        precision_(bench.config.precision),
        rtl_(make_fft_driver(bench.circuit, bench.stalls.fork())) {}

  /// A task with a line of random words for each list of passes. Returns its input.
  BufferId add(int length, std::vector<PassList> pass_lists) {
    const auto lines = static_cast<int>(pass_lists.size());
    TransformKernel& kernel = tasks.kernels.transforms.emplace_back(empty_transform(0, length, precision_));
    kernel.pass_list_grid = {1, lines, 1};
    kernel.pass_lists = std::move(pass_lists);
    const Int3 size{2 * length, lines, 1};
    const BufferId input = tasks.add_buffer(size, {{}, size});
    const BufferId output = tasks.add_buffer(size, {{}, size});
    batch_.emplace_back(TransformOp{static_cast<int>(batch_.size()), input, output});
    bench_.count_vectors(std::int64_t{length} * lines);
    return input;
  }

  /// Any passes in any order, and different ones in each line.
  void add_random() {
    int length = 1;
    for (const int most = random_.between(1, 20); length < most;) length *= random_radix();
    std::vector<PassList> pass_lists(random_.between(1, 12));
    for (int pass = random_.between(1, 3); pass > 0; --pass) {
      const FftPass common = random_pass(length);
      for (PassList& passes : pass_lists) passes.push_back(random_.between(0, 3) == 0 ? random_pass(length) : common);
    }
    add(length, std::move(pass_lists));
  }

  /// A real line's way there and back: every kind of pass that the length allows.
  PassList there_and_back(int length) {
    PassList passes = butterflies(length, false);
    passes.emplace_back(FoldPass{});
    distribute_shift(passes, ceil_log2(length));
    passes.insert(passes.end(), {random_gain(length), random_mirror(length), FoldPass{.inverse = true}});
    const PassList back = butterflies(length, true);
    passes.insert(passes.end(), back.begin(), back.end());
    return passes;
  }

  GainPass random_gain(int length) {
    GainPass pass{.gains = {}, .shift = random_.between(0, precision_.grid_bits + precision_.kernel_bits)};
    for (int k = 0; k < length; ++k) pass.gains.push_back(random_factor());
    return pass;
  }

  MirrorPass random_mirror(int length) {
    MirrorPass pass{
        .direct = {}, .mirrored = {}, .shift = random_.between(0, precision_.grid_bits + precision_.kernel_bits)};
    for (int k = 0; k < length; ++k) {
      pass.direct.push_back({random_factor(), random_factor()});
      pass.mirrored.push_back({random_factor(), random_factor()});
    }
    return pass;
  }

  std::vector<Testbench::TaskCycles> run() {
    return tasks.expect(*rtl_, batch_, fmt::format("a stream of {} transforms", batch_.size()));
  }

  GridTasks tasks;

 private:
  Word random_factor() { return bench_.random_word(precision_.kernel_bits); }

  int random_radix() {
    const std::vector<int>& radices = bench_.config.machine.units.of<FftConfig>().radices;
    return radices[random_.bits() % radices.size()];
  }

  FftPass random_pass(int length) {
    const bool inverse = random_.between(0, 1) == 1;
    const int shift = random_.between(0, random_.between(0, 7) == 0 ? 30 : 2);
    const int choice = random_.between(0, 11);
    if (choice == 0) return IdlePass{};
    if (choice == 1) return random_gain(length);
    if (choice == 2) return random_mirror(length);
    const int radix = random_radix();
    if (choice == 3 || length % radix != 0) return FoldPass{inverse, shift};
    int span = random_.between(1, length / radix);
    while (length / radix % span != 0) ++span;
    return ButterflyPass{radix, span, inverse, shift};
  }

  Testbench& bench_;
  Random& random_;
  const PrecisionConfig& precision_;
  std::unique_ptr<StreamingUnit> rtl_;
  std::vector<Operation> batch_;
};

/// Of DHFR's and DPPC's lines and of some awkward ones, those that the unit's radices allow.
std::vector<int> sample_lengths(const Config& config) {
  std::vector<int> lengths{1, 2, 3, 5, 9, 12, 16, 24, 25, 30, 32};
  std::erase_if(lengths, [&](int length) {
    return std::ranges::any_of(std::array{2, 3, 5},
                               [&](int radix) { return length % radix == 0 && !has_radix(config, radix); });
  });
  return lengths;
}

class FftBlock : public Block {
 public:
  const BlockKind& kind() const override { return fft_unit(); }

  Design design(const Config& config) const override {
    require_buildable_lanes(config.machine.units.of<FftConfig>().multipliers, "machine.fft.multipliers");
    return Block::design(config);
  }

  std::vector<std::string> few_lanes() const override {
    return {"machine.fft.multipliers=12", "machine.fft.radices=[2,3,5]"};
  }

  /// Each pass of a transform alone, on lines at the ends of the range, and on lines of ones, which make ties.
  void check_corners(Testbench& bench) const override {
    const Word word = largest_word(bench.config.precision.grid_bits);
    const Word least_factor = -largest_word(bench.config.precision.kernel_bits) - 1;
    for (const int length : sample_lengths(bench.config)) {
      FftTrial trial(bench);
      PassList passes = trial.there_and_back(length);
      const std::vector<Complex> least(length, {least_factor, least_factor});
      passes.emplace_back(GainPass{std::vector<Word>(length, least_factor), bench.config.precision.kernel_bits});
      passes.emplace_back(MirrorPass{least, least, bench.config.precision.kernel_bits + 2});
      for (const FftPass& pass : passes) {
        for (const Word input : {-word - 1, word, Word{1}}) trial.tasks.fill(trial.add(length, {{pass}}), input);
      }
      trial.add(length, {trial.there_and_back(length), trial.there_and_back(length)});
      trial.run();
    }
    check_near_ties(bench);
    check_overflows(bench);
    check_long_streams(bench);
  }

  void check_random(Testbench& bench) const override {
    FftTrial trial(bench);
    for (int i = 0; i < 4; ++i) trial.add_random();
    trial.run();
  }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    expect_recorded_tasks(bench, recording, fft_unit(), *make_fft_driver(bench.circuit, bench.stalls.fork()), 2);
  }

  void check_timing(Testbench& bench) const override {
    FftTrial trial(bench);
    std::vector<std::string> names{"one item"};
    trial.add(1, {{trial.random_gain(1)}});
    for (const int length : sample_lengths(bench.config)) {
      for (const int lines : {1, 3}) {
        trial.add(length, std::vector<PassList>(lines, trial.there_and_back(length)));
        names.push_back(fmt::format("{} lines of {}", lines, length));
      }
    }
    for (int i = 0; i < 20; ++i) {
      trial.add_random();
      names.emplace_back("mixed passes");
    }
    const std::vector<Testbench::TaskCycles> cycles = trial.run();
    const std::string depth = advise_on_depth("machine.fft.depth", bench.config.machine.units.of<FftConfig>().depth,
                                              kind().shape(bench.config).parameters.at("Depth"));
    bench.expect_latency({cycles[0].rtl.latency, cycles[0].model.latency}, depth);
    for (std::size_t i = 0; i < cycles.size(); ++i)
      expect_task_cycles(bench, cycles[i], names[i], "machine.fft", "transform_cycles()", depth);
  }

  void install(const Config& /*config*/, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.units[&fft_unit()] = [make_circuit] { return make_fft_driver(make_circuit(), {}); };
  }

  std::vector<Fault> faults() const override {
    return {{"ties round upward, not to even", "round_shift.sv", "!ToEven || halves[1]", "1'b1 || halves[1]"},
            {"a pass starts a cycle before the last has ended", "fft_unit.sv", " && !summed_valid_q;", ";"},
            {"a twiddled word loses its extra bit", "fft_lane_part.sv", "wide_i ? first", "1'b0 ? first"},
            {"a sum of five goes on through a gap between its steps", "fft_lane.sv", "advance_i && chosen_valid_i",
             "advance_i"},
            {"an output that the op does not use flags an overflow", "fft_lane.sv", "has_second_q && ", ""},
            {"the overflow of a total is missed", "fft_lane.sv", "has_total_q && ", "1'b0 && "},
            {"a valid bit misses its reset", "fft_unit.sv", "{valid_q, summed_valid_q} <= '0;",
             "{valid_q[0], summed_valid_q} <= '0;"},
            {"a result waits for ready", "fft_unit.sv", "= summed_valid_q && last_turn;",
             "= summed_valid_q && last_turn && result_ready_i;"},
            {"a result's index is cut to 16 bits", "fft_unit.sv", "{sweep_tag_i, operand_item_o}",
             "{sweep_tag_i, 16'd0, operand_item_o[15:0]}"},
            {"a sweep's length is cut to 24 bits", "fft_unit.sv", ".items_i(sweep_items_i)",
             ".items_i(32'(sweep_items_i[23:0]))"}};
  }

 private:
  /// In every lane, products of three quarters, which one bit alone keeps from being a tie. Each bit has its turn.
  static void check_near_ties(Testbench& bench) {
    constexpr int kLength = 8;  // Four items, for 16 multipliers.
    const PrecisionConfig& precision = bench.config.precision;
    const int lines = ceil_div(bench.config.machine.units.of<FftConfig>().multipliers, 16);
    FftTrial trial(bench);
    for (int bit = 0; bit <= precision.grid_bits + precision.kernel_bits - 5; ++bit) {
      const int in_word = std::min(bit, precision.grid_bits - 3);
      const GainPass pass{std::vector<Word>(kLength, Word{1} << (bit - in_word)), bit + 2};
      trial.tasks.fill(trial.add(kLength, std::vector<PassList>(lines, {pass})), Word{3} << in_word);
    }
    trial.run();
  }

  /// In every lane, and for each part of each output of a gain alone, products that pass the range by a single bit.
  static void check_overflows(Testbench& bench) {
    const PrecisionConfig& precision = bench.config.precision;
    const int lines = ceil_div(bench.config.machine.units.of<FftConfig>().multipliers, 4);
    FftTrial trial(bench);
    for (int bit = 0; bit < precision.kernel_bits - 1; ++bit) {
      for (int part = 0; part < 4; ++part) {
        const GainPass pass{std::vector<Word>(2, Word{1} << bit), 0};
        const BufferId input = trial.add(2, std::vector<PassList>(lines, {pass}));
        trial.tasks.fill(input, 0);
        WordArray& words = trial.tasks.buffer(input).words();
        for (int line = 0; line < lines; ++line) words.write(4 * line + part, Word{1} << (precision.grid_bits - 2));
      }
    }
    trial.run();
  }

  /// More sweeps than there are tags, and then more items than 16 bits count.
  static void check_long_streams(Testbench& bench) {
    FftTrial trial(bench);
    for (int i = 0; i < 260; ++i) trial.add(1, {{trial.random_gain(1)}});
    std::vector<PassList> lines(2100);
    for (PassList& passes : lines) passes = {trial.random_mirror(32)};
    trial.add(32, std::move(lines));
    trial.run();
    expect_long_tasks_go_on(bench, "sweep", "sweep_items_i", {{"sweep_op_i", static_cast<int>(FftOp::gain)}});
  }
};

}  // namespace

const Block& fft_block() {
  static const FftBlock block;
  return block;
}

}  // namespace farsim
