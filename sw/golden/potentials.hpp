#pragma once

#include "golden/golden_model.hpp"

namespace farsim {

/// The far potential at each atom, in kcal/mol/e. An atom's energy word holds it times the charge, which may be small
/// or zero. So this interpolates the potential grid once more, with the largest charge in every atom's place.
std::vector<double> far_potentials(const Plan& plan, std::vector<Atom> atoms, const GoldenResult& golden);

}  // namespace farsim
