#include "config/declare.hpp"
#include "core/limits.hpp"

namespace farsim {

void declare_machine_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.machine.torus; },
           {"machine.torus", "[8, 8, 8]", {1, kMaxTorusSide}, "nodes", "size of the torus"});
  keys.add([](Config& c) { return &c.machine.clock_ghz; },
           {"machine.clock_ghz", "1.65", {0.001, 1000}, "GHz", "clock of the units"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.memory_kib; },
           {"machine.memory_kib", "5280", {1, 1 << 30}, "KiB", "memory of one node"});
  keys.add(
      [](Config& c) { return &c.machine.memory_bytes_per_cycle; },
      {"machine.memory_bytes_per_cycle",
       "1024",
       {1, 1 << 30},
       "bytes",
       "what the spreading engines can read and write, and the interpolation engines; it buys banks, then copies"});
  keys.add([](Config& c) { return &c.machine.memory_banks; },
           {"machine.memory_banks",
            "16",
            {1, kMaxBanks},
            "",
            "of the main memory and of each copy; rounded down to a power of two"});
  keys.add([](Config& c) { return &c.machine.endpoint_ns; },
           {"machine.endpoint_ns",
            "30.0",
            {0, 1e6},
            "ns",
            "latency of a packet at the sender, and again at the receiver; 17 cycles at least"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.packet_ns; },
           {"machine.packet_ns",
            "0.0",
            {0, 1e6},
            "ns",
            "least time between two packets that a node sends, or receives, if more than the hardware's cycle"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.task_ns; },
           {"machine.task_ns",
            "0.0",
            {0, 1e6},
            "ns",
            "a unit's set-up time for each task, beyond the hardware's own cycles"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.table.depth; },
           {"machine.table.depth",
            "2",
            {1, kMaxDepth},
            "cycles",
            "latency of a table evaluator, besides two for each degree"});
}

}  // namespace farsim
