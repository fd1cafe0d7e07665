#pragma once

// The pieces from which transform kernels are put together.

#include "config/precision_config.hpp"
#include "fixed/transform.hpp"

namespace farsim {

/// A transform kernel with its tables of roots and folds, and no passes yet.
TransformKernel empty_transform(int axis, int length, const PrecisionConfig& precision);

/// The passes of one transform, largest radix first. Throws InfeasibleError for a prime factor above 5.
PassList butterflies(int length, bool inverse);

/// Divides a shift among butterfly and fold passes, in proportion to their bit growth. Earlier passes round up.
void distribute_shift(PassList& passes, int shift);

/// The shift of any pass but an idle one.
int& shift_of(FftPass& pass);

/// Separates two real lines a and b, given the transform of a + ib. The output has a's lower half spectrum and b's
/// upper half, and keeps the self-mirrored places (0 and n/2) as they are. The inverse joins the halves again.
MirrorPass separate_real_lines(int length, bool inverse);

}  // namespace farsim
