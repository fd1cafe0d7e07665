#include "io/dispersion.hpp"

#include <cmath>

#include "core/errors.hpp"

namespace farsim::io {

double lennard_jones_c6(double epsilon, double sigma) { return 4 * epsilon * std::pow(sigma, 6); }

void take_c6_as_charges(Contents& contents, const std::string& origin) {
  if (contents.c6.empty()) {
    throw InputError(
        origin +
        " has no C6, which method.power = 6 needs: give an Amber prmtop, a GROMACS top, a LAMMPS data file "
        "with Pair Coeffs, or extended XYZ with a column c6");
  }
  contents.charges.clear();
  for (const double c6 : contents.c6) {
    if (c6 < 0) {
      throw InputError(fmt::format("{}: atom {} (counted from 1) has a C6 of {:g}, which must not be negative", origin,
                                   contents.charges.size() + 1, c6));
    }
    contents.charges.push_back(std::sqrt(c6 / kCoulomb));
  }
}

}  // namespace farsim::io
