#pragma once

// Conversions between the host's doubles and the machine's words.

#include <span>
#include <string>
#include <vector>

#include "golden/plan.hpp"
#include "reference/energy_and_forces.hpp"

namespace farsim {

/// What an atom's anchor and fraction lie beyond its position, in the fraction's steps. An odd stencil is anchored at
/// the nearest point, and an even one at the point below.
inline Word anchor_offset(const WeightTable& table) {
  return table.support % 2 == 1 ? Word{1} << (table.position_bits - 1) : 0;
}

/// An atom's position along an axis of a mesh with that many points, in the fraction's steps.
Word position_of(const Atom& atom, int axis, const WeightTable& table, int points);

/// The anchor of the stencil that fills a cell, on a mesh whose stencils stay within their cells.
inline int cell_anchor(int cell, int order) { return cell * order + (order - 1) / 2; }

/// Returns every atom once for each mesh, in the order that on_mesh() expects.
std::vector<Atom> quantize_atoms(const Plan& plan, std::span<const Vec3> positions, std::span<const double> charges);

/// The far part's energy and forces, summed over the meshes. The machine computes no virial.
EnergyAndForces to_physical(const Plan& plan, std::span<const AtomResult> results);

/// 64-bit FNV-1a of every force and energy word, in the atoms' order, as 16 hexadecimal digits.
std::string digest_of(std::span<const AtomResult> results);

}  // namespace farsim
