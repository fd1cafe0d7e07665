#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

/// A measure of a solver's work and traffic: its multiplies in real space, or the grid's points for the FFT.
std::int64_t grid_work(const MeshMethod& method);

/// For each solver, a bit for each axis along which its charge first travels. Methods that differ here are unlike in
/// time, whatever their work.
std::vector<int> first_axes(const MeshMethod& method);

}  // namespace farsim
