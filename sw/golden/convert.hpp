#pragma once

// Conversions between the host's doubles and the machine's words.

#include <span>
#include <string>
#include <vector>

#include "golden/plan.hpp"
#include "reference/energy_and_forces.hpp"

namespace farsim {

/// Returns every atom once for each mesh, in the order that on_mesh() expects.
std::vector<Atom> quantize_atoms(const Plan& plan, std::span<const Vec3> positions, std::span<const double> charges);

/// The far part's energy and forces, summed over the meshes. The machine computes no virial.
EnergyAndForces to_physical(const Plan& plan, std::span<const AtomResult> results);

/// 64-bit FNV-1a of every force and energy word, in the atoms' order, as 16 hexadecimal digits.
std::string digest_of(std::span<const AtomResult> results);

}  // namespace farsim
