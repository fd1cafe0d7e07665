#include "units/cores/cores.hpp"

namespace farsim {
namespace {

using namespace parts;

class CoresModel : public Unit {
 public:
  UnitCycles execute(const Operation&, NodeMemory&) override { return {}; }
};

class CoresFeeder : public Feeder {
 public:
  CoresFeeder(const MachineConfig& machine, const MemoryShape& memory)
      : config_(machine.units.of<CoresConfig>()), memory_(memory) {}

  /// The items are dealt evenly, and each takes the mean of their cycles.
  TaskCost cost(const Operation& operation, const NodeMemory&) override {
    // An atom has its position, velocity and forces read, and two of them written. A term reads three positions and
    // adds to three forces.
    constexpr std::int64_t kBitsRead = 512, kAtomBitsWritten = 256, kTermBitsWritten = 384, kTermBits = 128;
    const auto& work = std::get<CoreOp>(operation);
    const Cycles all = Cycles{work.atoms} * config_.atom_cycles + Cycles{work.constraints} * config_.constraint_cycles +
                       Cycles{work.terms} * config_.term_cycles;
    const Cycles longest =
        work.items == 0 ? 0 : ceil_div<Cycles>(all * ceil_div(work.items, config_.count), work.items);
    const std::int64_t port_bits = std::int64_t{memory_.banks} * memory_.word_bits;
    const Cycles reads = ceil_div(kBitsRead * (work.atoms + work.terms), port_bits);
    const Cycles busy = config_.task_cycles + std::max(longest, reads) + memory_.read_cycles();
    return {.cycles = {busy, busy + MemoryShape::kWriteCycles},
            .stalls = std::max<Cycles>(0, reads - longest),
            .reads = reads,
            .writes = ceil_div(kAtomBitsWritten * work.atoms + kTermBitsWritten * work.terms, port_bits),
            .lanes = std::min(work.items, config_.count),
            .scratch_bits = kTermBits * (work.terms + work.constraints),
            .events = {all}};
  }

 private:
  CoresConfig config_;
  MemoryShape memory_;
};

/// Assumed, since it has no RTL: four lanes of 32 bits, 32 registers in each, and 8 KiB of code.
Inventory core() {
  const Inventory lane = multiplier(32, 32, 3) + adder(2 * 32) + rounding_shifter(64, 32) + flip_flops(8 * 32) +
                         mux(8 * 32) + 2 * ram(32, 32);
  return 4 * lane + enabled_register(512) + mux(1024) + adder(3 * 32) + ram(32, 2048);
}

class CoresKind : public UnitKind {
 public:
  CoresKind() : UnitKind("cores", "", "count") {}

  void declare_keys(KeyList& keys) const override {
    constexpr Range kCycles{0, 1'000'000};
    keys.add([](Config& c) { return &c.machine.units.of<CoresConfig>().count; },
             {"machine.cores.count", "64", kLanes, "", "general cores, for the rest of a whole step"});
    keys.add([](Config& c) { return &c.machine.units.of<CoresConfig>().task_cycles; },
             {"machine.cores.task_cycles", "100", kCycles, "cycles", "their software, for each task"})
        .is_technology = true;
    keys.add([](Config& c) { return &c.machine.units.of<CoresConfig>().atom_cycles; },
             {"machine.cores.atom_cycles", "60", kCycles, "cycles", "to move one atom"})
        .is_technology = true;
    keys.add([](Config& c) { return &c.machine.units.of<CoresConfig>().constraint_cycles; },
             {"machine.cores.constraint_cycles", "100", kCycles, "cycles", "for one constraint"})
        .is_technology = true;
    keys.add([](Config& c) { return &c.machine.units.of<CoresConfig>().term_cycles; },
             {"machine.cores.term_cycles", "100", kCycles, "cycles", "for one bond, angle or dihedral"})
        .is_technology = true;
  }

  bool runs(const Operation& operation) const override { return std::holds_alternative<CoreOp>(operation); }
  bool is_in_rtl_node() const override { return false; }

  std::unique_ptr<Unit> make_model(const MachineConfig&) const override { return std::make_unique<CoresModel>(); }

  std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const override {
    return std::make_unique<CoresFeeder>(machine, memory);
  }

  std::int64_t lanes(const MachineConfig& machine) const override { return machine.units.of<CoresConfig>().count; }
  std::string advice_on_lanes() const override { return "a core takes a whole term, or a group of constrained atoms"; }

  BlockShape shape(const Config& config) const override {
    return {this, {{"Count", lanes(config.machine)}, {"Depth", 1}}};
  }

  Inventory inventory(const BlockShape& shape) const override { return shape("Count") * core(); }
  Inventory inventory_in_node(const BlockShape& node) const override { return inventory(node); }
  std::vector<EventKind> events(const BlockShape&) const override { return {{"cycle", core()}}; }
  std::vector<Staging> stagings(const MachineConfig&) const override { return {}; }
};

}  // namespace

const UnitKind& cores_unit() {
  static const CoresKind kind;
  return kind;
}

}  // namespace farsim
