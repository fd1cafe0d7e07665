// The model of rtl/convolution/convolution_feeder.sv.

#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "units/convolution/convolution.hpp"
#include "units/convolution/sweeps.hpp"

namespace farsim {
namespace {

constexpr std::int64_t kSweepDescriptorBits = 577;

class ConvolutionFeeder : public Feeder {
 public:
  ConvolutionFeeder(const MachineConfig& machine, const MemoryShape& memory)
      : config_(machine.units.of<ConvolutionConfig>()),
        memory_(memory),
        tile_(config_.multipliers, memory.banks),
        wanted_lines_(std::min(config_.multipliers, machine.memory_banks)) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    const auto& convolve = std::get<ConvolveOp>(operation);
    const auto [entry, is_new] = known_.try_emplace(key_of(convolve, memory));
    if (is_new) entry->second = cost_of(convolve, {*memory.whole, *memory.program, convolve, tile_});
    TaskCost cost = entry->second;
    cost.scratch_bits = 2 * memory.buffer_bits;
    return cost;
  }

 private:
  using Key = std::array<int, 13>;

  /// Most nodes' tasks differ only by a shift. That matters only to the taps' phases, and where the input wraps.
  static Key key_of(const ConvolveOp& convolve, const NodeMemory& memory) {
    const ConvolutionKernel& kernel = memory.kernels->convolutions[convolve.kernel];
    const Box& in = memory.box_of(convolve.input);
    const Box& out = memory.box_of(convolve.output);
    Key key{convolve.kernel, convolve.taps.first, convolve.taps.end, convolve.last ? 1 : 0};
    for (int axis : kAxes) {
      key[4 + axis] = in.size[axis];
      key[7 + axis] = out.size[axis];
      key[10 + axis] = axis == kernel.axis ? out.origin[axis] % kernel.up : out.origin[axis] - in.origin[axis];
    }
    return key;
  }

  TaskCost cost_of(const ConvolveOp& convolve, const ConvolutionTiles& tiles) const {
    const ConvolutionKernel& kernel = tiles.kernel;
    TaskCost cost;
    Cycles turns = 0;  // Of the windows, and the planes that are written: the cycles if there were no conflicts.
    Cycles planes = 0;
    Cycles read = 0;  // When the tiles so far have been read, and written, but for the latency between the two.
    Cycles written = 0;
    for (const std::vector<Int3>& lines : tiles.line_groups) {
      std::vector<Cycles> read_turns;
      for (std::size_t row = 0; row < kernel.rows.size(); ++row)
        read_turns.push_back(turns_of(tiles.inputs(lines, row), memory_.banks));
      const Cycles write_turns = turns_of(tiles.outputs(lines), memory_.banks);
      for (const PositionGroup& positions : tiles.position_groups) {
        for (const Sweep& sweep : positions.sweeps) {
          turns += positions.turns_of(sweep);
          read += positions.turns_of(sweep) * (sweep.taps > 0 ? read_turns[sweep.row] : 1);
          cost.stored_bits += kSweepDescriptorBits;
        }
        const Cycles writes = convolve.last ? positions.count * write_turns : 0;
        planes += convolve.last ? positions.count : 0;
        cost.writes += writes;
        written = std::max(written, read) + writes;
        cost.lanes = std::max<std::int64_t>(cost.lanes, std::int64_t{tile_.lines} * positions.count);
      }
    }
    cost.sums = cost.writes;
    const Cycles busy = std::max(read, cost.writes);
    cost.stalls = busy - std::max(turns, planes) * tile_.lines / wanted_lines_;
    // Without words, its end takes a write of its own.
    cost.cycles = {
        busy, written + (convolve.last ? 0 : 1) + MemoryShape::kReadCycles + config_.depth + MemoryShape::kWriteCycles};
    for (const TapRow& row : kernel.rows)
      cost.multiplies += convolution_multiplies(kernel, row, tiles.output, convolve.taps);
    cost.events = {cost.multiplies, 2 * turns * cost.lanes, 2 * (turns * tile_.lines + tiles.input.points())};
    return cost;
  }

  ConvolutionConfig config_;
  MemoryShape memory_;
  TileShape tile_;
  int wanted_lines_;  ///< What a tile would have, if the bandwidth bought all banks.
  std::unordered_map<Key, TaskCost, boost::hash<Key>> known_;
};

}  // namespace

std::unique_ptr<Feeder> make_convolution_feeder(const MachineConfig& machine, const MemoryShape& memory) {
  return std::make_unique<ConvolutionFeeder>(machine, memory);
}

}  // namespace farsim
