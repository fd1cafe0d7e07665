#pragma once

// The far part's virial as hardware gets it. Spreading works in grid spacings, so a strain leaves the charge grid as it
// is and changes only the solver. An element of the virial is therefore the energy of a further run, whose taps or
// gains are minus the derivative of the method's by that strain.

#include "config/method_config.hpp"
#include "core/cell.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// The method whose energy is the virial's element (row, column), for a resolved method and a rectangular cell.
///
/// A convolution's taps are even, which a shear's derivative is not. So only the u-series' diagonal is by convolution,
/// and all else is by FFT, on the nearest grid that has only these radices.
MeshMethod strain_derivative(const MethodConfig& method, const Cell& cell, int row, int column,
                             const std::vector<int>& radices);

}  // namespace farsim
