#pragma once

#include <span>

#include "config/machine_config.hpp"
#include "program/program.hpp"
#include "program/time.hpp"

namespace farsim {

/// Estimates the time of a run without its packets, to rank programs. It is never reported.
///
/// Tasks take their units' cycles. A stage's messages arrive as at zero load, but no sooner than the stage's busiest
/// link or receiver lets them. `atoms` are by node. It gives up with Time::max() once the time is past `limit`.
Time estimate_time(const Program& program, const MachineConfig& machine, std::span<const std::vector<Atom>> atoms,
                   Time limit = Time::max());

}  // namespace farsim
