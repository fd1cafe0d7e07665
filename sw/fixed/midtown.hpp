// The kernels for a table that is `midtown`. An atom's stencil is three products of 16 points, one for each axis: four
// rows along that axis, with the table's weights, at the two nearest points along each of the other two axes.
//
// Each product is rounded as a whole stencil is. The hat function needs no table, since it is the atom's fraction.
#pragma once

#include "fixed/interpolate.hpp"
#include "fixed/spread.hpp"

namespace farsim {

/// The rows of an atom's stencil.
inline constexpr int kMidtownRows = 12;

/// A weight of 1 is 2 to this power, and a slope of 1 is a quarter of that.
constexpr int midtown_shift(int weight_bits) { return weight_bits - 2; }

/// For what loads a table into the RTL. Throws InfeasibleError if it is of midtown splines.
void require_product_stencil(const WeightTable& table);

void spread_midtown(const SpreadKernel& kernel, const Atom& atom, Word* corner, const Strides& strides);

AtomResult interpolate_midtown(const InterpolationKernel& kernel, const Atom& atom, const Word* corner,
                               const Strides& strides);

}  // namespace farsim
