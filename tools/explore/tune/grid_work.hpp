#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

/// A measure of a solver's work and traffic: its multiplies in real space, or the grid's points for the FFT.
std::int64_t grid_work(const MeshMethod& method);

}  // namespace farsim
