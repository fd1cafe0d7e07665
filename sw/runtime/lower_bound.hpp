#pragma once

#include "config/machine_config.hpp"
#include "program/program.hpp"
#include "program/time.hpp"

namespace farsim {

/// Times that no run of a program can beat.
struct LowerBound {
  /// The time of the longest chain of messages, with hop and endpoint latency alone.
  Time distance{};
  /// The time to send all traffic between two halves of the torus, at the full rate of the links that join them.
  Time bisection{};
};

LowerBound lower_bound(const Program& program, const MachineConfig& machine);

}  // namespace farsim
