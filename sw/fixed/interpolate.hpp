#pragma once

#include <span>

#include "fixed/atom.hpp"
#include "fixed/subgrid.hpp"
#include "fixed/weight_table.hpp"

namespace farsim {

/// Reduces an atom's stencil of the potential to its force and energy, one axis at a time: z, then y, then x.
///
/// - Along each axis the products with the weights, and with the slopes, are summed exactly. Each sum is then
///   rounded by sum_shift and wrapped to grid_bits. The weights add up to less than 2^sum_shift, so it fits.
/// - The four results (three slopes and the plain sum) are each multiplied by the charge, rounded by force_shift(),
///   and wrapped to force_bits.
struct InterpolationKernel {
  WeightTable weights;
  WeightTable slopes;
  int charge_bits = 0;
  int grid_bits = 0;
  int force_bits = 0;
  int sum_shift = 0;

  int force_shift() const { return charge_bits + grid_bits - force_bits - 1; }
  Word narrow_sum(Wide sum) const { return wrap_word(round_shift(sum, sum_shift), grid_bits); }
  /// The last step, from an exact sum along x.
  Word result_of(Wide sum, std::int32_t charge) const {
    return wrap_word(round_shift(Wide{narrow_sum(sum)} * charge, force_shift()), force_bits);
  }
};

/// Interpolates one atom, without vector instructions. `corner` is its stencil's first point in a dense array.
AtomResult interpolate_atom(const InterpolationKernel& kernel, const Atom& atom, const Word* corner,
                            const Strides& strides);

/// The atoms must be anchored in `cells`.
void interpolate_atoms(const InterpolationKernel& kernel, std::span<const Atom> atoms, const Box& cells,
                       const Subgrid& potential, std::span<AtomResult> results);

}  // namespace farsim
