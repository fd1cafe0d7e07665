#pragma once

// The pieces from which transform kernels are put together.

#include "config/precision_config.hpp"
#include "fixed/transform.hpp"

namespace farsim {

/// With its roots and folds, and no passes yet.
TransformKernel empty_transform(int axis, int length, const PrecisionConfig& precision);

/// The passes of one transform, largest radix first. Throws InfeasibleError for a prime factor above 5.
PassList butterflies(int length, bool inverse);

/// Shares a shift among butterflies and folds, each by its growth and rather early than late.
void spread_shift(PassList& passes, int shift);

/// The shift of any pass but an idle one.
int& shift_of(FftPass& pass);

/// Line P is the transform of a + ib, with a and b real. This gives a's lower half spectrum and b's upper half, and
/// leaves the self-mirrored places (0 and n/2) as they are. The inverse joins the halves again.
MirrorPass separate_real_lines(int length, bool inverse);

}  // namespace farsim
