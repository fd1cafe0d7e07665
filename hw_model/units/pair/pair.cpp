#include "units/pair/pair.hpp"

#include <map>
#include <set>

#include "units/interpolate/interpolate.hpp"
#include "units/pair/pipeline_parts.hpp"
#include "units/pair/sweeps.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

/// The products of one pair: its squares, two cubics, the charges, their two products with those, and three components.
constexpr std::int64_t kMultiplies = 3 + 6 + 1 + 2 + 3;

class PairModel : public Unit {
 public:
  explicit PairModel(const MachineConfig& machine) : config_(machine.units.of<PairConfig>()) {}

  /// The cycles are those of one pipeline that takes every sweep.
  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    if (!memory.has_data) return {};
    const NearFrame& frame = *memory.whole->atoms->frame;
    const PairKernel& kernel = *frame.kernel;
    const auto slot_of = [&](std::uint32_t image) { return memory.lists->images[image].slot; };
    const auto add = [&](Word& sum, Wide term) { sum = wrap_word(sum + term, kernel.force_bits()); };
    Matcher matcher(memory, config_);
    Cycles cycles = 0;
    for_each_sweep(std::get<PairOp>(operation), memory, [&](const PairSweep& sweep) {
      cycles += matcher.count(sweep).cycles;
      const std::int32_t streamed = slot_of(sweep.streamed);
      for (const std::uint32_t image : matcher.matches()) {
        const Separation d = matcher.position_of(sweep.streamed) - matcher.position_of(image);
        if (squared_length(d) >= kernel.cutoff() * kernel.cutoff()) continue;
        const bool is_excluded = frame.exclusions.excludes(matcher.atom_of(sweep.streamed), matcher.atom_of(image), d);
        const std::int32_t stored = slot_of(image);
        const auto force =
            pair_force(kernel, d, memory.positions[streamed][3], memory.positions[stored][3], is_excluded);
        for (std::size_t field = 0; field < force.size(); ++field) {
          add(memory.forces[streamed][field], force[field]);
          add(memory.forces[stored][field], field < 3 ? -force[field] : force[field]);
        }
      }
    });
    return {cycles, cycles + config_.depth};
  }

 private:
  PairConfig config_;
};

/// Each pipeline keeps one subbox and the sums of its forces, and several may keep the same one. The streamed atoms
/// pass them all, and each sweep goes to the first that is free. The stored atoms are loaded before, and added up
/// after.
class PairFeeder : public Feeder {
 public:
  PairFeeder(const MachineConfig& machine, const MemoryShape& memory)
      : config_(machine.units.of<PairConfig>()), memory_(memory) {}

  TaskCost cost(const Operation& operation, const NodeMemory& memory) override {
    const auto& pairs = std::get<PairOp>(operation);
    std::vector<TaskCost>& costs = known_[memory.lists];
    if (costs.empty()) {
      Matcher matcher(memory, config_);
      for (int list = 0; list < std::ssize(memory.lists->tiles); ++list)
        costs.push_back(work_out({list}, memory, matcher));
    }
    return costs[pairs.list];
  }

 private:
  TaskCost work_out(const PairOp& operation, const NodeMemory& memory, Matcher& matcher) const {
    EventCounts events{};
    Cycles all = 0;
    Cycles longest = 0;
    std::int64_t sweeps = 0;
    for_each_sweep(operation, memory, [&](const PairSweep& sweep) {
      const SweepCounts counts = matcher.count(sweep);
      all += counts.cycles;
      longest = std::max(longest, counts.cycles);
      ++sweeps;
      events[kCandidateEvent] += sweep.end - sweep.first;
      events[kMatchEvent] += counts.matches;
      events[kPairEvent] += counts.pairs;
      events[kVanDerWaalsEvent] += counts.van_der_waals;
    });

    std::set<std::uint32_t> stored, streamed;
    for (const Tile& tile : memory.lists->tiles[operation.list]) {
      stored.insert(tile.stored);
      streamed.insert(tile.streamed);
    }
    const auto size_of = [&](std::uint32_t subbox) {
      return std::int64_t{memory.lists->subboxes[subbox].end - memory.lists->subboxes[subbox].first};
    };
    const NearFrame& frame = *memory.whole->atoms->frame;
    const int position_bits = frame.position_record_bits();
    const int force_bits = frame.force_record_bits();
    const auto turns = [&](const std::set<std::uint32_t>& subboxes, int bits) {
      std::int64_t atoms = 0;
      for (const std::uint32_t subbox : subboxes) atoms += size_of(subbox);
      return ceil_div<Cycles>(atoms * ceil_div(bits, memory_.word_bits), memory_.banks);
    };

    const Cycles passes = ceil_div<Cycles>(std::ssize(stored), config_.pipelines);
    const Cycles streaming = passes * (turns(streamed, position_bits) + turns(streamed, force_bits));
    const Cycles loading = turns(stored, position_bits) + turns(stored, force_bits);
    // The sweep that starts last is half done, in the mean, when the other pipelines run out of work.
    const Cycles work =
        std::max(longest, ceil_div<Cycles>(all, config_.pipelines) + all / std::max<Cycles>(1, 2 * sweeps));
    const Cycles busy =
        memory_.read_cycles() + loading + std::max(work, streaming) + config_.depth + tree_cycles(config_.pipelines);
    return {.cycles = {busy, busy + MemoryShape::kWriteCycles},
            .stalls = std::max<Cycles>(0, streaming - work),
            .reads = loading + streaming,
            .writes = turns(stored, force_bits) + passes * turns(streamed, force_bits),
            .multiplies = kMultiplies * events[kMatchEvent],
            .lanes = std::min<std::int64_t>(sweeps, config_.pipelines),
            .events = events};
  }

  PairConfig config_;
  MemoryShape memory_;
  std::map<const NodeAtoms*, std::vector<TaskCost>> known_;  ///< Then by list.
};

class PairKind : public UnitKind {
 public:
  PairKind() : UnitKind("pair", "pair_pipeline", "pipelines") {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.machine.units.of<PairConfig>().pipelines; },
             {"machine.pair.pipelines", "64", kLanes, "", "pair pipelines, for the near part of a whole step"});
    keys.add([](Config& c) { return &c.machine.units.of<PairConfig>().match_units; },
             {"machine.pair.match_units", "8", {1, 32}, "", "candidates that each pipeline tries in a cycle"});
    keys.add([](Config& c) { return &c.machine.units.of<PairConfig>().forces_per_cycle; },
             {"machine.pair.forces_per_cycle",
              "1",
              {1, 2},
              "",
              "with 1, a pair that also has a van der Waals force takes two cycles"});
    keys.add([](Config& c) { return &c.machine.units.of<PairConfig>().depth; },
             {"machine.pair.depth", "30", kDepth, "cycles", "from a candidate to its force"});
    keys.add([](Config& c) { return &c.machine.units.of<PairConfig>().spreads; },
             {"machine.pair.spreads",
              "false",
              {},
              "",
              "in a whole step, the pair pipelines also do the spreading and the interpolation"});
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<PairOp>(operation); }
  bool is_in_rtl_node() const override { return false; }

  bool takes_over(const UnitKind& other, const MachineConfig& machine) const override {
    return machine.units.of<PairConfig>().spreads && (&other == &spread_unit() || &other == &interpolate_unit());
  }

  std::unique_ptr<Unit> make_model(const MachineConfig& machine) const override {
    return std::make_unique<PairModel>(machine);
  }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return std::make_unique<PairFeeder>(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override { return machine.units.of<PairConfig>().pipelines; }
  std::string advice_on_lanes() const override { return "a pipeline takes one atom against a whole subbox"; }

  /// The RTL's block is one pipeline.
  BlockShape shape(const Config& config) const override {
    const auto& unit = config.machine.units.of<PairConfig>();
    return {this,
            {{"MatchUnits", unit.match_units},
             {"ForcesPerCycle", unit.forces_per_cycle},
             {"PairBits", config.precision.pair_bits},
             {"Depth", std::max(unit.depth, kLeastPairDepth)}}};
  }

  std::map<std::string, std::int64_t> parameters_in_node(const Config& config, const MemoryShape&) const override {
    auto parameters = shape(config).parameters;
    parameters["Pipelines"] = lanes(config.machine);
    return parameters;
  }

  Inventory inventory(const BlockShape& shape) const override {
    const PipelineParts own = pipeline_parts(shape);
    return shape("MatchUnits") * own.match_unit + own.atoms + own.force + own.sums + own.control;
  }

  /// No RTL computes van der Waals forces. A second force in a cycle is priced as a copy of the first.
  Inventory inventory_in_node(const BlockShape& node) const override {
    return node("Pipelines") * (inventory(node) + (node("ForcesPerCycle") - 1) * pipeline_parts(node).force);
  }

  std::vector<EventKind> events(const BlockShape& node) const override {
    const PipelineParts own = pipeline_parts(node);
    // A stored atom's sum is read, and written back.
    const Inventory write_back{{}, own.sums.memory_bits, own.sums.memory_columns};
    return {{"candidate", own.match_unit},
            {"match", own.atoms + own.force},
            {"pair", own.sums + write_back},
            {"van_der_waals", own.force}};
  }

  std::vector<Staging> stagings(const MachineConfig& machine) const override {
    return {{name, machine.units.of<PairConfig>().depth, kLeastPairDepth, {31.4}}};
  }
};

}  // namespace

const UnitKind& pair_unit() {
  static const PairKind kind;
  return kind;
}

}  // namespace farsim
