#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

/// The multiplies of a solver in real space, which its traffic follows too. For the FFT, the grid's points.
std::int64_t grid_work(const MeshMethod& method);

}  // namespace farsim
