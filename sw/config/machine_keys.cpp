#include "config/declare.hpp"
#include "core/limits.hpp"

namespace farsim {

void declare_machine_keys(KeyList& keys) {
  constexpr Range kLanes{1, kMaxLanes};
  constexpr Range kDepth{1, kMaxDepth};
  keys.add([](Config& c) { return &c.machine.torus; },
           {"machine.torus", "[8, 8, 8]", {1, kMaxTorusSide}, "nodes", "size of the torus"});
  keys.add([](Config& c) { return &c.machine.clock_ghz; },
           {"machine.clock_ghz", "1.65", {0.001, 1000}, "GHz", "clock of the units"});
  keys.add([](Config& c) { return &c.machine.memory_kib; },
           {"machine.memory_kib", "5280", {1, 1 << 30}, "KiB", "memory of one node"});
  keys.add(
      [](Config& c) { return &c.machine.memory_bytes_per_cycle; },
      {"machine.memory_bytes_per_cycle", "1024", {1, 1 << 30}, "bytes", "memory bandwidth that a node's units share"});
  keys.add(
      [](Config& c) { return &c.machine.endpoint_ns; },
      {"machine.endpoint_ns", "30.0", {0, 1e6}, "ns", "latency of a packet at the sender, and again at the receiver"});
  keys.add(
      [](Config& c) { return &c.machine.packet_ns; },
      {"machine.packet_ns", "0.1", {0, 1e6}, "ns", "least time between two packets that a node sends, or receives"});
  keys.add([](Config& c) { return &c.machine.task_ns; },
           {"machine.task_ns", "0.0", {0, 1e6}, "ns", "a unit's set-up time for each task, where software runs it"});
  keys.add([](Config& c) { return &c.machine.table.depth; },
           {"machine.table.depth", "2", kDepth, "cycles", "latency of a table evaluator, besides two for each degree"});
  keys.add([](Config& c) { return &c.machine.spread.pipelines; },
           {"machine.spread.pipelines", "64", kLanes, "", "each spreads one atom-gridpoint pair a cycle"});
  keys.add(
      [](Config& c) { return &c.machine.spread.row_points; },
      {"machine.spread.row_points", "8", {1, kMaxSupport}, "", "pipelines that share an atom; only whole groups work"});
  keys.add([](Config& c) { return &c.machine.spread.depth; },
           {"machine.spread.depth", "8", kDepth, "cycles", "latency of the spreading unit, after the weights"});
  keys.add([](Config& c) { return &c.machine.interpolate.pipelines; },
           {"machine.interpolate.pipelines", "64", kLanes, "", "each interpolates one atom-gridpoint pair a cycle"});
  keys.add([](Config& c) { return &c.machine.interpolate.row_points; },
           {"machine.interpolate.row_points",
            "8",
            {1, kMaxSupport},
            "",
            "pipelines that share an atom; only whole groups work"});
  keys.add(
      [](Config& c) { return &c.machine.interpolate.depth; },
      {"machine.interpolate.depth", "18", kDepth, "cycles", "latency of the interpolation unit, after the weights"});
  keys.add([](Config& c) { return &c.machine.convolution.multipliers; },
           {"machine.convolution.multipliers", "256", kLanes, "", "each does one real multiply a cycle"});
  keys.add([](Config& c) { return &c.machine.convolution.depth; },
           {"machine.convolution.depth", "5", kDepth, "cycles", "latency of the convolution unit"});
  keys.add([](Config& c) { return &c.machine.fft.multipliers; },
           {"machine.fft.multipliers", "256", kLanes, "", "each does one real multiply a cycle; four make a lane"});
  keys.add([](Config& c) { return &c.machine.fft.depth; },
           {"machine.fft.depth", "4", kDepth, "cycles", "latency of one pass through the FFT unit"});
  keys.add([](Config& c) { return &c.machine.fft.radices; },
           {"machine.fft.radices", "[2, 3, 5]", {2, 5}, "", "butterflies that the FFT unit has, of 2, 3 and 5"});
  keys.add([](Config& c) { return &c.machine.adder.lanes; },
           {"machine.adder.lanes", "32", kLanes, "", "grid values a cycle in the unit that removes the grid's mean"});
  keys.add([](Config& c) { return &c.machine.adder.depth; },
           {"machine.adder.depth", "4", kDepth, "cycles", "latency of that unit"});
}

}  // namespace farsim
