#pragma once

#include "methods/useries/series.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// The u-series as separable convolutions (Section V of Predescu et al.), for a resolved method and a rectangular cell.
///
/// - convolution: each term is filtered along x, y and z. Three rounds.
/// - multilevel: a wide term is two half Gaussians along x and y, and lives on a coarser grid between them. The first
///   half is the restriction, and the second the prolongation: x, y, z, y, x. Five rounds, however many levels.
///
/// With method.axis_order = rotated, each term starts one axis later than the term before, so a round uses all six
/// links.
///
/// The wide terms may take a branch of their own, which removes the mean for both. The narrow terms then send nothing
/// farther than they reach.
/// - method.wide.cells: a second mesh, which needs no halos. Three rounds from spreading to interpolation.
/// - method.wide.coarsening: one restriction to a coarser grid for all of them, their three rounds, and one
///   prolongation.
MeshMethod useries_meshes(const MethodConfig& method, const Assignment& window, const Cell& cell);

/// Minus the derivative of the plain convolution by a stretch of one axis. Its energy is that element of the virial.
GridFlow stretched_gaussians(const MethodConfig& method, const Assignment& window, const Cell& cell, int stretched);

}  // namespace farsim
