#pragma once

#include "network/network.hpp"

namespace farsim {

/// By default, the shortest message.
struct PingOptions {
  int hops = 1;  ///< Along x as far as half of the ring, then along y, then along z.
  int payload_bytes = 1;
};

struct PingResult {
  Time total;  ///< From the send to the last packet in memory.
  Traffic traffic;
};

/// One message on an otherwise idle machine. Throws InputError if the torus has no node that far away.
PingResult ping(const MachineConfig& machine, const PingOptions& options = {});

}  // namespace farsim
