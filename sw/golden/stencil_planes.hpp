#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

/// Returns an equivalent flow in which each stencil, which must be even in z, is cut into its planes.
///
/// A node that applies a whole stencil needs the cube of points around its block. A plane needs only the square; its
/// result then goes |dz| points up and down. That takes a fraction of the traffic, and half the multiplies.
GridFlow with_stencils_in_planes(const GridFlow& flow);

}  // namespace farsim
