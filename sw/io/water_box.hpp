#pragma once

#include "io/format.hpp"

namespace farsim::io {

/// The cube that holds this many molecules at the density of the liquid.
Cell liquid_cube(int molecules);

/// TIP3P molecules (O, H, H) at random places and angles, without overlaps. The same seed gives the same box. It is not
/// equilibrated: there are no hydrogen bonds.
Contents water_box(int molecules, int seed, const Cell& cell);

/// The same molecules in liquid_cube(), as tools/studies/make_liquid.py equilibrated them at 298 K. Throws InputError
/// unless a box of that size is stored.
Contents liquid_water(int molecules);

/// TIP3P's C6 for that many atoms of water, each oxygen before its hydrogens.
std::vector<double> water_c6(std::size_t atoms);

}  // namespace farsim::io
