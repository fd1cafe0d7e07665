#pragma once

// The cycles that the RTL of rtl/node takes for a task and for a packet, and the sizes that are fixed there.

#include <algorithm>

#include "config/machine_config.hpp"
#include "program/time.hpp"

namespace farsim {

/// From the filling of a counter, or the end of a task, to the first descriptor of a job that waited for it.
inline constexpr Cycles kSequencerCycles = 6;
/// From a message's descriptor to its first packet at the router, besides the memory's sum_cycles.
inline constexpr Cycles kSendCycles = 16;
/// From a packet at the router's tap to the filling of its counter.
inline constexpr Cycles kReceiveCycles = 17;

/// Of a packet, whatever machine.link.header_bytes charges on the wire.
inline constexpr int kHeaderBits = 64;
/// The packets that each queue between the router and the memory holds before it stops others.
inline constexpr int kEndpointSlots = 256;

/// The sender's and the receiver's cycles are part of machine.endpoint_ns, which therefore cannot be less.
inline MachineConfig with_buildable_endpoints(MachineConfig machine) {
  machine.endpoint_ns = std::max(machine.endpoint_ns, to_ns(Clock(machine.clock_ghz).time_of(kReceiveCycles)));
  return machine;
}

}  // namespace farsim
