#pragma once

#include <span>

#include "fixed/atom.hpp"
#include "fixed/subgrid.hpp"
#include "fixed/weight_table.hpp"

namespace farsim {

/// Adds an atom's charge to its stencil, by three multiplies:
///
///   plane = round_shift(charge * wz, plane_shift())      wrapped to grid_bits, and using all of them
///   row   = round_shift(plane * wy, weight_bits - 1)     also wrapped to grid_bits, and using all of them
///   point += round_shift(row * wx, point_shift)          rounded before any sum, so the order of atoms is free
struct SpreadKernel {
  WeightTable weights;
  int charge_bits = 0;
  int grid_bits = 0;
  int point_shift = 0;  ///< From 0 to grid_bits + weight_bits - 1.

  int plane_shift() const { return charge_bits + weights.weight_bits - grid_bits - 1; }
};

/// Spreads one atom, without vector instructions. `corner` is its stencil's first point in a dense array.
void spread_atom(const SpreadKernel& kernel, const Atom& atom, Word* corner, const Strides& strides);

/// Adds atoms that are anchored in `cells` to the grid.
void spread_atoms(const SpreadKernel& kernel, std::span<const Atom> atoms, const Box& cells, Subgrid& grid);

}  // namespace farsim
