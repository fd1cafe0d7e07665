#include "cost/run_counts.hpp"

#include <algorithm>
#include <cmath>

#include "cost/node_parts.hpp"
#include "cost/prices.hpp"
#include "node/node_cycles.hpp"

namespace farsim {
namespace {

using parts::ram;

constexpr double kRouterFo4 = 28.1;
constexpr double kReceiverFo4 = 31.0;

Inventory logic_of(const Inventory& all) { return {all.elements}; }

/// The RTL moves one packet a cycle to each link. A router that must move more counts as that many.
double router_planes(const MachineConfig& machine) {
  const LinkConfig& link = machine.link;
  const double fastest = link.gbps / std::ranges::min(link.axis_slowdown.values);
  return std::max(1.0, link.router_speedup * fastest / (8 * link.largest_packet_bytes() * machine.clock_ghz));
}

/// The main memory's banks, and those of each copy.
double memory_columns(const BlockShape& node) {
  double memories = 1;
  for (const auto& [name, value] : node.parameters)
    memories += name.ends_with("Copies") ? static_cast<double>(value) : 0;
  return memories * node("Banks") * node("GridBits");
}

class EventList {
 public:
  EventList(std::vector<EventTotal>& events, int steps) : events_(events), steps_(steps) {}

  void add(const std::string& part, const std::string& name, std::int64_t count, const Inventory& each) {
    const auto gates = static_cast<double>(estimate_cost(each).logic_gates);
    const double bits = each.memory_columns;
    if (count > 0 && gates + bits > 0)
      events_.push_back(
          {part, name, static_cast<double>(count) / steps_, gates, bits, bits > 0 ? each.memory_bits / bits : 0});
  }

 private:
  std::vector<EventTotal>& events_;
  int steps_;
};

void add_shared_events(EventList& list, const Config& config, const RunRecord& record, const BlockShape& node) {
  const std::map<std::string, Inventory> all = node_parts(node);
  const EndpointCounts& ends = record.endpoints;
  std::int64_t turns = 0;
  std::int64_t tasks = 0;
  for (const UnitUse& use : record.units) {
    turns += use.port_turns;
    tasks += use.tasks;
  }
  // A unit's turn at a port is taken to move a word in every bank. Half of the memory's logic is one port's.
  const double row_bits = node("Banks") * node("GridBits");
  const Inventory bit = ram(1, 8192.0 * config.machine.memory_kib / row_bits);
  const Inventory port = 0.5 * logic_of(all.at("memory"));
  const std::int64_t packet_bits = ends.bits_sent + ends.bits_received;
  list.add("memory", "turn", turns, port + row_bits * bit);
  list.add("memory", "packet_bit", packet_bits + ends.bits_summed, 1 / row_bits * port + bit);

  list.add("endpoints", "task", tasks, logic_of(all.at("sequencer")));
  list.add("endpoints", "packet_sent", ends.packets_sent, logic_of(all.at("sender")));
  list.add("endpoints", "packet_received", ends.packets_received, logic_of(all.at("receiver")));
  list.add("endpoints", "queued_bit", packet_bits, 2 * ram(1, kEndpointSlots));

  const int queues = config.machine.link.has_output_queues() ? 2 : 1;
  list.add("router", "buffered_byte", record.bytes, 2 * queues * ram(8, node("Slots")));
}

}  // namespace

std::vector<const UnitKind*> units_in_use(const RunRecord& record) {
  std::vector<const UnitKind*> units;
  for (std::size_t unit = 0; unit < record.units.size(); ++unit) {
    if (record.units[unit].tasks > 0) units.push_back(unit_kinds()[unit]);
  }
  return units;
}

std::vector<std::string> event_parts() {
  std::vector<std::string> names;
  for (const UnitKind* unit : unit_kinds()) names.push_back(unit->name);
  names.insert(names.end(), {"memory", "endpoints", "router"});
  return names;
}

RunCounts node_counts(const Config& config, const std::vector<const UnitKind*>& units, std::int64_t needed_bits) {
  const MachineConfig& machine = config.machine;
  const BlockShape node = node_shape(config, units);
  RunCounts counts;
  counts.nodes = static_cast<double>(product(machine.torus));
  counts.clock_ghz = machine.clock_ghz;
  for (const auto& [name, part] : node_parts(node)) {
    const double planes = name != "router" ? 1 : counts.nodes > 1 ? router_planes(machine) : 0;
    counts.logic_gates += planes * static_cast<double>(estimate_cost(part).logic_gates);
    counts.flip_flops += planes * part.elements[static_cast<std::size_t>(Element::flip_flop)];
    counts.buffer_bits += planes > 0 ? part.memory_bits : 0;
    counts.buffer_columns += planes * part.memory_columns;
  }
  counts.memory_bits = std::max(8192.0 * machine.memory_kib, static_cast<double>(needed_bits));
  counts.memory_columns = memory_columns(node);
  for (int axis : kAxes)
    counts.link_gbps += machine.torus[axis] > 1 ? 2 * machine.link.gbps / machine.link.axis_slowdown[axis] : 0;

  for (const UnitKind* unit : units) {
    for (const Staging& staging : unit->stagings(machine)) {
      if (std::ranges::count(counts.stagings, staging.block, &Staging::block) == 0) counts.stagings.push_back(staging);
    }
  }
  counts.stagings.push_back({"receiver", 0, 0, {kReceiverFo4}});
  if (counts.nodes > 1) counts.stagings.push_back({"router", 0, 0, {kRouterFo4}});
  return counts;
}

RunCounts run_counts(const Config& config, const RunRecord& record) {
  const std::vector<const UnitKind*> units = units_in_use(record);
  RunCounts counts = node_counts(config, units, record.memory_bits + record.stored_bits);
  counts.ns = to_ns(record.total) / record.steps;
  counts.simulated_fs = config.step.whole ? config.step.fs : 0;
  counts.link_bytes = static_cast<double>(record.bytes) / record.steps;

  // A unit has events but no tasks if another does its work.
  const BlockShape node = node_shape(config, unit_kinds());
  EventList list(counts.events, record.steps);
  for (std::size_t index = 0; index < record.units.size(); ++index) {
    const UnitKind& unit = *unit_kinds()[index];
    const std::vector<EventKind> kinds = unit.events(as_seen_by(unit, node));
    for (std::size_t kind = 0; kind < kinds.size(); ++kind)
      list.add(unit.name, kinds[kind].name, record.units[index].events.at(kind), kinds[kind].parts);
  }
  add_shared_events(list, config, record, node);
  return counts;
}

}  // namespace farsim
