#pragma once

#include "io/format.hpp"

namespace farsim::io {

/// The cube that holds this many molecules at the density of the liquid.
Cell liquid_cube(int molecules);

/// TIP3P molecules (O, H, H) at random places and angles, without overlaps. The same seed gives the same box. It is not
/// equilibrated: there are no hydrogen bonds.
Contents water_box(int molecules, int seed, const Cell& cell);

}  // namespace farsim::io
