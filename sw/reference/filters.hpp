#pragma once

#include "reference/mesh_method.hpp"

namespace farsim {

// Each adds the filtered input to the output. The filter's own array ids are not read.

void apply_filter(const LineFilter& filter, const Grid& input, Grid& output);
void apply_filter(const StencilFilter& filter, const Grid& input, Grid& output);

/// The same into a new grid, of the size that the filter gives.
Grid filtered(const LineFilter& filter, const Grid& input);
Grid filtered(const StencilFilter& filter, const Grid& input);

}  // namespace farsim
