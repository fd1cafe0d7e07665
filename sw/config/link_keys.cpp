#include "config/declare.hpp"

namespace farsim {

void declare_link_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.machine.link.gbps; },
           {"machine.link.gbps", "179.2", {0.001, 1e9}, "Gb/s", "data rate of a link, one way; headers use it too"});
  keys.add([](Config& c) { return &c.machine.link.hop_ns; },
           {"machine.link.hop_ns", "40.0", {0.001, 1e6}, "ns", "latency of one hop, router and cable together"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.link.header_bytes; },
           {"machine.link.header_bytes", "8", {0, 4096}, "bytes", "header of a packet"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.link.payload_bytes; },
           {"machine.link.payload_bytes", "16", {1, 32768}, "bytes", "largest payload of a packet"});
  keys.add([](Config& c) { return &c.machine.link.buffer_bytes; },
           {"machine.link.buffer_bytes",
            "4096",
            {1, 1 << 30},
            "bytes",
            "buffer of each virtual channel; one largest packet at least"});
  keys.add([](Config& c) { return &c.machine.link.background_load; },
           {"machine.link.background_load", "0.0", {0, 0.99}, "", "share of each link that other traffic takes"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.link.axis_slowdown; },
           {"machine.link.axis_slowdown",
            "[1.0, 1.0, 1.0]",
            {1, 1000},
            "",
            "divides the data rate and multiplies the hop latency along each axis"})
      .is_technology = true;
  keys.add([](Config& c) { return &c.machine.link.router_speedup; },
           {"machine.link.router_speedup",
            "1.0",
            {1, 16},
            "",
            "rate of a router's crossbar over its links'; above 1, each output has a queue"});
  keys.add([](Config& c) { return &c.machine.link.injection_turn; },
           {"machine.link.injection_turn",
            "0",
            {0, 65535},
            "packets",
            "passing packets that a router may serve before each of its node's own; 0 for a round robin among all"});
}

}  // namespace farsim
