#pragma once

#include "methods/useries/series.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// The u-series as separable convolutions (Section V of Predescu et al.), for a resolved method and a rectangular cell.
///
/// - convolution: each term is filtered along x, y and z. Three rounds.
/// - multilevel: a wide term is two half Gaussians along x and y, and lives on a coarser grid between them. The first
///   half is the restriction, and the second the prolongation: x, y, z, y, x. Five rounds, however many levels.
GridFlow useries_flow(const MethodConfig& method, const Assignment& assignment, const Cell& cell);

}  // namespace farsim
