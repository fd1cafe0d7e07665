#pragma once

#include <span>
#include <vector>

#include "config/machine_config.hpp"
#include "config/method_config.hpp"
#include "golden/plan.hpp"

namespace farsim {

/// The few layouts that are worth a timed run, at least one: `wanted` itself, unless that is automatic.
///
/// It ranks the layouts by estimate_time(), and then varies the best ones' empty options, one at a time.
std::vector<LayoutConfig> promising_layouts(const MachineConfig& machine, const Plan& plan, const LayoutConfig& wanted,
                                            std::span<const Atom> atoms);

}  // namespace farsim
