// Midtown splines of order 4 (Predescu et al.), with a variance of 1/3: see Assignment::midtown.
#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

/// Its 32 weights have the moments of the cubic B-spline's 64, below the fourth. It takes that spline's response, which
/// is its own along the axes, so that the kernel on the grid stays separable.
Assignment midtown_assignment();

/// The product window with the same weights summed over planes, for estimates of size. Any other is its own.
Assignment separable_like(const Assignment& assignment);

}  // namespace farsim
