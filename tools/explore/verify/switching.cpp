#include "verify/switching.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "circuit/circuit_watcher.hpp"
#include "circuit/verilate.hpp"
#include "core/errors.hpp"
#include "cost/node_parts.hpp"
#include "cost/prices.hpp"
#include "synthesis/gate_simulator.hpp"
#include "synthesis/synthesize.hpp"
#include "units/spread/spread.hpp"
#include "verify/recordings.hpp"

namespace farsim {
namespace {

constexpr Cycles kCyclesOfARun = 2000;

/// These happen in a unit's feeder, which is no part of its netlist.
constexpr std::array kFeederEvents{"copy_row", "copy_word", "window_word", "line_word"};

/// Gives the netlist the circuit's inputs in each cycle, and compares the outputs that the driver has read.
class Follower : public CircuitWatcher {
 public:
  Follower(Circuit& circuit, GateSimulator& gates) : CircuitWatcher(circuit), gates_(gates) {
    // So that a finding does not depend on the order in which Verilator lists them.
    std::ranges::sort(ports_, {}, &WatchedPort::name);
  }

  void before_edge() override {
    for (const WatchedPort& port : ports_) {
      for (int bit = 0; !port.is_output && bit < port.value.bits(); ++bit)
        gates_.set(port.name, bit, is_set(port, bit));
    }
    gates_.settle();
    for (WatchedPort& port : ports_) {
      for (int bit = 0; bit < port.value.bits(); ++bit) {
        if ((port.read[bit / 32] >> bit % 32 & 1) != 0 && gates_.get(port.name, bit) != is_set(port, bit))
          throw CheckError(fmt::format("the netlist differs from the RTL in bit {} of {}", bit, port.name));
      }
      std::ranges::fill(port.read, 0);
    }
    gates_.tick();
  }

 private:
  static bool is_set(const WatchedPort& port, int bit) { return port.value.slice(bit, 1).is_set(); }

  GateSimulator& gates_;
};

double gates_at_work(const std::vector<EventKind>& kinds, const EventCounts& counts) {
  double gates = 0;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    if (std::ranges::count(kFeederEvents, kinds[kind].name) == 0)
      gates += static_cast<double>(counts[kind] * estimate_cost(kinds[kind].parts).logic_gates);
  }
  return gates;
}

}  // namespace

std::optional<Switching> count_switching(const Block& block, const Config& config, const RtlSources& sources,
                                         const CellLibrary& library) {
  const auto found = std::ranges::find(unit_kinds(), &block.kind());
  if (found == unit_kinds().end()) return std::nullopt;
  const UnitKind& kind = **found;
  const std::vector<EventKind> events = kind.events(as_seen_by(kind, node_shape(config, {&kind})));

  const Design design = block.design(config);
  Circuit circuit(verilate(sources, design, false));
  GateSimulator netlist(mapped_netlist(sources, design, library), library);
  Follower follower(circuit, netlist);
  circuit.port("rst_ni").set(0);  // So that the netlist has a reset too.
  circuit.step();
  circuit.reset();
  RtlParts parts;
  block.install(
      config, [&]() -> Circuit& { return circuit; }, parts);

  Switching total{block.name()};
  const std::unique_ptr<Unit> unit = parts.units.at(&kind)();
  const Recordings recordings = record_traces(config);
  for (const Recording& recording : recordings.made) {
    const auto feeder = kind.make_feeder(config.machine, built_memory(config.machine, config.precision.grid_bits));
    const Cycles last_cycle = total.cycles + kCyclesOfARun;
    bool has_tables = false;
    for (RecordedTask task : recording.tasks) {
      if (!kind.runs(task.operation) || total.cycles >= last_cycle) continue;
      const Cycles cycles = circuit.working_ticks();
      const double femtofarads = netlist.switched_femtofarads();
      unit->execute(task.operation, task.memory);
      if (!std::exchange(has_tables, true)) continue;  // The first task also loads them.
      ++total.tasks;
      total.cycles += circuit.working_ticks() - cycles;
      total.femtofarads += netlist.switched_femtofarads() - femtofarads;
      total.gates += gates_at_work(events, feeder->cost(task.operation, task.memory).events);
    }
  }
  return total.gates > 0 ? std::optional(total) : std::nullopt;
}

}  // namespace farsim
