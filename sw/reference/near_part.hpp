#pragma once

#include "reference/energy_and_forces.hpp"
#include "reference/options.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// The near pairs by cell lists, over as many images as the cutoff reaches, and the corrections to the far part.
HostTerms near_part(const Splitting& splitting, const System& system, const ReferenceOptions& options);

/// The forces of near_part() on some atoms alone, in a periodic cell.
std::vector<Vec3> near_forces_on(const std::vector<int>& atoms, const Splitting& splitting, const System& system);

}  // namespace farsim
