// The model of rtl/fft/fft_feeder.sv.

#include <map>
#include <tuple>

#include "units/fft/fft.hpp"
#include "units/fft/microcode.hpp"

namespace farsim {
namespace {

constexpr std::int64_t kFftDescriptorBits = 302;
constexpr std::int64_t kInstructionBits = 213;

/// One batch's microcode.
struct CodeCost {
  Cycles cycles = 0;  ///< From its last load to the end of its first group's stores, if these meet no conflict.
  std::int64_t instructions = 0;
  std::int64_t steps = 0;  ///< Those that use the lanes.
};

class FftFeeder : public Feeder {
 public:
  FftFeeder(const MachineConfig& machine, const MemoryShape& memory)
      : config_(machine.units.of<FftConfig>()), memory_(memory) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    const auto& transform = std::get<TransformOp>(operation);
    const FftBatches task(*memory.whole, *memory.program, transform, config_.lanes(), memory_.banks);
    const TransformKernel& kernel = task.kernel;
    const Cycles loads = task.loaded.pairs();
    const Cycles stores = std::ssize(task.stored.points);
    TaskCost cost;
    std::int64_t instructions = 0;
    Cycles last_stores = 0;
    for (const FftBatch& batch : task.batches) {
      const CodeCost& code = code_cost(transform.kernel, task, batch);
      const std::int64_t groups = ceil_div<std::int64_t>(std::ssize(batch.inputs), memory_.banks);
      const Cycles reads = loads * group_turns(batch.inputs);
      const Cycles writes = stores * group_turns(batch.outputs);
      // A batch's first loads are fetched while the last is in the lanes, and its last stores wait in the port.
      const Cycles hidden_loads = &batch != &task.batches.front() ? kFetchedAhead : 0;
      const Cycles store_stalls = stalls_of(writes, stores * groups, kQueuedInPort);
      cost.stalls += stalls_of(reads, loads * groups, hidden_loads) + store_stalls;
      last_stores = writes - stores * groups - store_stalls;
      cost.cycles.busy += loads * groups + code.cycles + (groups - 1) * (stores + 1);
      cost.sums += kernel.real_output ? writes : 0;
      cost.writes += writes;
      cost.lanes = std::max(cost.lanes, config_.multipliers / config_.lanes() * std::ssize(batch.lines));
      cost.stored_bits += (2 * groups + 1) * kFftDescriptorBits;
      instructions = std::max(instructions, code.instructions);
      // A step reads two words of its line, and writes two.
      cost.events[0] += std::ssize(batch.lines) * code.steps;
      cost.events[1] += std::ssize(batch.lines) * (4 * code.steps + 2 * loads + stores);
      // A loaded word is written to both mirrors, and read from one.
      cost.events[2] += std::ssize(batch.inputs) * 2 * loads * 3;
      for (const Int3& line : batch.lines) {
        for (const FftPass& pass : kernel.passes_of(line)) cost.multiplies += pass_multiplies(pass, kernel.length);
      }
    }
    // A lane's store has nine memories, each with two lines.
    const std::int64_t line_store = std::int64_t{9} * 2 * kernel.length * 2 * (kernel.grid_bits + 1);
    cost.stored_bits += instructions * kInstructionBits;
    cost.scratch_bits = config_.lanes() * line_store + 2 * memory.buffer_bits;
    cost.cycles.busy += cost.stalls;
    cost.cycles.latency = cost.cycles.busy + last_stores + MemoryShape::kReadCycles + MemoryShape::kWriteCycles;
    return cost;
  }

 private:
  static constexpr Cycles kFetchedAhead = 14;
  static constexpr Cycles kQueuedInPort = 5;

  /// What conflicts add to some accesses, but for the `hidden` ones.
  static Cycles stalls_of(Cycles turns, Cycles accesses, Cycles hidden) {
    return accesses > hidden ? (turns - accesses) * (accesses - hidden) / accesses : 0;
  }

  Cycles group_turns(Addresses words) const {
    Cycles turns = 0;
    for (; !words.empty(); words = words.subspan(std::min<std::size_t>(memory_.banks, words.size())))
      turns += turns_of(words.first(std::min<std::size_t>(memory_.banks, words.size())), memory_.banks);
    return turns;
  }

  const CodeCost& code_cost(int kernel, const FftBatches& task, const FftBatch& batch) {
    const auto [entry, is_new] = known_.try_emplace({kernel, batch.mirrored_passes, task.stored.points});
    if (is_new) entry->second = time_code(task.microcode(batch, batch.lines[0]));
    return entry->second;
  }

  CodeCost time_code(const FftMicrocode& code) const {
    const Cycles beat = config_.cycles_a_beat();
    std::vector<Cycles> results;  // When each item's are ready.
    Cycles next = 0;
    std::int64_t steps = 0;
    for (const std::vector<FftInstruction>* list : {&code.butterflies, &code.stores}) {
      next += list->empty() ? 0 : 1;
      for (const FftInstruction& instruction : *list) {
        if (std::ssize(results) > instruction.ahead)
          next = std::max(next, results[results.size() - 1 - instruction.ahead]);
        // A slow lane takes its operands only at the end of a beat.
        if (instruction.op) next = ceil_div(next, beat) * beat;
        if (instruction.ends_item) results.push_back(next + beat * config_.depth + 1);
        steps += instruction.op ? 1 : 0;
        ++next;
      }
    }
    return {next, std::ssize(code.butterflies) + std::ssize(code.stores), steps};
  }

  FftConfig config_;
  MemoryShape memory_;
  std::map<std::tuple<int, std::uint64_t, std::vector<int>>, CodeCost> known_;
};

}  // namespace

std::unique_ptr<Feeder> make_fft_feeder(const MachineConfig& machine, const MemoryShape& memory) {
  return std::make_unique<FftFeeder>(machine, memory);
}

}  // namespace farsim
