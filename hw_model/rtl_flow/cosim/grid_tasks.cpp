#include "cosim/grid_tasks.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"

namespace farsim {

GridTasks::GridTasks(Testbench& bench) : bench_(bench) {
  memory_.kernels = &kernels;
  memory_.program = &program_;
  memory_.has_data = true;
}

BufferId GridTasks::add_buffer(const Int3& period, const Box& box) {
  program_.boxes.push_back(box);
  WordArray& words = memory_.buffers.emplace_back(period, box, bench_.config.precision.grid_bits).words();
  for (std::size_t i = 0; i < words.size(); ++i) words.write(i, bench_.random_word(words.bits()));
  return static_cast<BufferId>(memory_.buffers.size() - 1);
}

void GridTasks::fill(BufferId buffer, Word word) {
  WordArray& words = memory_.buffers[buffer].words();
  for (std::size_t i = 0; i < words.size(); ++i) words.write(i, word);
}

std::vector<Testbench::TaskCycles> GridTasks::expect(StreamingUnit& rtl, std::span<const Operation> operations,
                                                     const std::string& vector) {
  memory_.sums.resize(kernels.convolutions.size());
  return bench_.expect_tasks(rtl, operations, memory_, vector);
}

void require_buildable_lanes(int multipliers, const std::string& key) {
  constexpr int kMost = 1024;
  if (multipliers > kMost)
    throw InfeasibleError(key + " must be at most " + std::to_string(kMost) + " to build the RTL");
}

void expect_recorded_tasks(Testbench& bench, const Recording& recording, const UnitKind& kind, RtlUnit& rtl,
                           int words_a_vector) {
  for (std::size_t index = 0; index < recording.tasks.size(); ++index) {
    const RecordedTask& task = recording.tasks[index];
    if (!kind.runs(task.operation)) continue;
    bench.expect_task(rtl, task.operation, task.memory, "task " + std::to_string(index) + " of " + recording.name);
    const auto* convolve = std::get_if<ConvolveOp>(&task.operation);
    const BufferId output = convolve != nullptr ? convolve->output : std::get<TransformOp>(task.operation).output;
    bench.count_vectors(task.memory.box_of(output).points() / words_a_vector);
  }
}

void expect_long_tasks_go_on(Testbench& bench, const std::string& channel, const std::string& count,
                             const std::map<std::string, std::uint64_t>& others) {
  constexpr int kLeastBit = 12;
  constexpr int kBeats = 3;  // Of at most 1,024 lanes.
  Circuit& circuit = bench.circuit;
  for (int bit = kLeastBit; bit < circuit.port(count).bits(); ++bit) {
    circuit.reset();
    for (const auto& [name, value] : others) circuit.port(name).set(value);
    circuit.port(count).set(std::uint64_t{1} << bit);
    for (const std::string& name :
         {channel + "_valid_i", std::string("operand_valid_i"), std::string("result_ready_i")})
      circuit.port(name).set(1);
    for (int beats = 0; beats < kBeats; circuit.tick()) {
      circuit.settle();
      if (circuit.port(channel + "_ready_o").is_set())
        throw CheckError(fmt::format("with {} = 2^{}, the {} ends after {} beats", count, bit, channel, beats + 1));
      if (circuit.port("operand_ready_o").is_set()) ++beats;
    }
  }
}

void expect_task_cycles(Testbench& bench, const Testbench::TaskCycles& cycles, const std::string& task,
                        const std::string& key, const std::string& function, const std::string& depth) {
  bench.expect_cycles({cycles.rtl.latency, cycles.model.latency}, task, depth);
  bench.expect_interval({cycles.rtl.busy, cycles.model.busy}, advise_on_rate(key + ".multipliers", function));
}

}  // namespace farsim
