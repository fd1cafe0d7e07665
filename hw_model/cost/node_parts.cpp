#include "cost/node_parts.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "cost/blocks.hpp"
#include "node/node_cycles.hpp"
#include "units/memory_parts.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr double kEffectBits = 23;
constexpr double kPartBits = 279;

std::string prefix_of(const UnitKind& unit) {
  return static_cast<char>(std::toupper(unit.name[0])) + unit.name.substr(1);
}

bool is_common(const std::string& parameter) {
  return parameter.ends_with("Bits") || parameter == "Degree" || parameter == "TableDepth" ||
         parameter.starts_with("Radix");
}

double row_bits(const BlockShape& node) { return std::max(64.0, node("Banks") * node("GridBits")); }

Inventory main_memory(const BlockShape& node) {
  const double banks = node("Banks");
  const double address = node("AddressBits");
  return memory_port(node, 3, banks, 3) + memory_port(node, 5, banks, kEffectBits + row_bits(node)) +
         bank_scheduler(node, banks, address, 0, 5) +
         bank_scheduler(node, banks, address, node("GridBits"), 64 + kEffectBits) +
         banks * summing_bank(node("GridBits"), address - std::log2(banks)) + summing_bank(64, 6) + flip_flops(128) +
         bank_gatherer(node, banks);
}

/// With the host port, and a queue of jobs for each unit and the sender.
Inventory sequencer(const BlockShape& node) {
  const double index = node("TableBits");
  const auto countdown = [index](double count, double payload) {
    return flip_flops(2 * (index + count) + payload) + adder(count) + 2 * comparator(count) + mux(3 * count + index);
  };
  const Inventory jobs =
      fifo_in_ram(node("DescriptorBits"), std::exp2(index)) + enabled_register(24 + node("DescriptorBits")) + adder(36);
  const Inventory host = enabled_register(640 + 24 + 26 + 158) + flip_flops(row_bits(node)) + mux(row_bits(node));
  Inventory all = countdown(24, 16 + index) + countdown(16, 3 + index) + fifo_in_ram(16 + index, std::exp2(index)) +
                  6 * jobs + host;
  all.memory_bits = 0;  // A run counts the entries that its program has.
  return all;
}

Inventory word_locator(const BlockShape& node, double cargo) {
  const double address = node("AddressBits");
  const double banks = node("Banks");
  const Inventory level = multiplier(42, 21, 2) + multiplier(21, 21, 2) + multiplier(address, 21, 2) + 2 * adder(20) +
                          mux(banks * std::log2(banks)) +
                          enabled_register(5 * (banks + address) + 5 * 20 + banks + address);
  return 2 * level + enabled_register(6 * (cargo + 7) + 4 * 20 + 6 * address) + 2 * adder(address);
}

Inventory endpoint_queue(const BlockShape& node, double slots) {
  return fifo_in_ram(24 + kHeaderBits + node("PayloadBits"), slots) + adder(24);
}

Inventory sender(const BlockShape& node) {
  constexpr double kTagBits = 94;
  const double payload = node("PayloadBits");
  const Inventory cutter = enabled_register(56) + adder(3 * 20) + mux(84);
  return cutter + word_locator(node, kTagBits) + fetcher(std::min(payload, row_bits(node)), kTagBits) +
         enabled_register(payload + 110) + mux(payload + 6 * 29) + 6 * endpoint_queue(node, kEndpointSlots) +
         fifo_in_ram(32 + payload, kEndpointSlots);
}

Inventory tap_buffer(const BlockShape& node) {
  return endpoint_queue(node, kEndpointSlots + 2 * node("Slots") + 3) + 5 * (enabled_register(9) + adder(9));
}

class ReceiverKind : public BlockKind {
 public:
  ReceiverKind() : BlockKind("receiver", "receiver") {}

  /// Alone, it takes any config: its payload holds a total, and of a very long packet the first words.
  BlockShape shape(const Config& config) const override {
    const int bits = config.precision.grid_bits;
    return {this,
            {{"Banks", MemoryShape(config.machine, bits).banks},
             {"GridBits", bits},
             {"AddressBits", 22},
             {"PayloadBits", std::clamp(8 * config.machine.link.payload_bytes, 64, 4096)}}};
  }

  Inventory inventory(const BlockShape& shape) const override {
    const double payload = shape("PayloadBits");
    const double piece = std::min(payload, row_bits(shape));
    return mask(7 * (32 + payload)) + fifo_of_two(32 + payload) + enabled_register(2 * payload + kPartBits + 77) +
           adder(4 * 20) + mux(payload - piece) + word_locator(shape, kEffectBits + piece) +
           ram(17 + kPartBits, kArrivals);
  }

 private:
  static constexpr double kArrivals = 256;
};

class NodeKind : public BlockKind {
 public:
  NodeKind() : BlockKind("node", "torus_node") {}

  BlockShape shape(const Config& config) const override {
    std::vector<const UnitKind*> units = unit_kinds();
    std::erase_if(units, [](const UnitKind* unit) { return !unit->is_in_rtl_node(); });
    return node_shape(config, units);
  }

  Inventory inventory(const BlockShape& shape) const override {
    Inventory all;
    for (const auto& [name, part] : node_parts(shape)) all = all + part;
    return all;
  }
};

}  // namespace

BlockShape node_shape(const Config& config, const std::vector<const UnitKind*>& units) {
  const LinkConfig& link = config.machine.link;
  const MemoryShape memory = built_memory(config.machine, config.precision.grid_bits);
  BlockShape node{&node_block_kind(),
                  {{"Banks", memory.banks},
                   {"GridBits", config.precision.grid_bits},
                   {"PayloadBits", 8 * link.payload_bytes},
                   {"Slots", link.buffer_slots()},
                   {"OutputQueues", link.has_output_queues() ? 1 : 0},
                   {"InjectionTurn", link.injection_turn},
                   // A run of the RTL raises these if its program needs it.
                   {"AddressBits", 18},
                   {"CopyBits", 13},
                   {"AtomBits", 12},
                   {"TableBits", 12},
                   {"DescriptorBits", 12},
                   {"LineBits", 8}}};
  for (const UnitKind* unit : units) {
    for (const auto& [name, value] : unit->parameters_in_node(config, memory))
      node.parameters[is_common(name) ? name : prefix_of(*unit) + name] = value;
  }
  return node;
}

BlockShape as_seen_by(const UnitKind& unit, BlockShape node) {
  const std::string prefix = prefix_of(unit);
  for (const auto& [name, value] : BlockShape(node).parameters) {
    if (name.starts_with(prefix)) node.parameters[name.substr(prefix.size())] = value;
  }
  return node;
}

std::map<std::string, Inventory> node_parts(const BlockShape& node) {
  BlockShape router = node;
  router.parameters["PacketBits"] = std::llround(kHeaderBits + node("PayloadBits"));
  std::erase_if(router.parameters, [](const auto& parameter) { return parameter.second == 0; });
  std::map<std::string, Inventory> all{{"memory", main_memory(node)},
                                       {"sequencer", sequencer(node)},
                                       {"sender", sender(node)},
                                       {"receiver", receiver_block_kind().inventory(node) + 6 * tap_buffer(node)},
                                       {"router", router_block_kind().inventory(router)}};
  for (const UnitKind* unit : unit_kinds()) {
    if (node.parameters.contains(prefix_of(*unit) + "Depth"))
      all[unit->name] = unit->inventory_in_node(as_seen_by(*unit, node));
  }
  return all;
}

std::vector<std::string> node_part_names() {
  std::vector<std::string> names;
  for (const UnitKind* unit : unit_kinds()) names.push_back(unit->name);
  names.insert(names.end(), {"receiver", "router", "sender", "memory", "sequencer"});
  return names;
}

const BlockKind& receiver_block_kind() {
  static const ReceiverKind kind;
  return kind;
}

const BlockKind& node_block_kind() {
  static const NodeKind kind;
  return kind;
}

}  // namespace farsim
