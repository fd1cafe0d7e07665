#pragma once

#include "io/format.hpp"

namespace farsim::io {

/// Of the potential 4 epsilon ((sigma / r)^12 - (sigma / r)^6).
double lennard_jones_c6(double epsilon, double sigma);

/// Puts the atoms' strengths for System::power 6 in place of their charges. `origin` names the file. Throws InputError
/// if the atoms have no C6, or one is negative.
void take_c6_as_charges(Contents& contents, const std::string& origin);

}  // namespace farsim::io
