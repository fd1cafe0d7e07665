#pragma once

// Which words each node takes in and gives out in each transform.
//
// - Most layouts transpose: each line has one node, and a round of unicasts brings it there.
// - The others gather: every node of a ring gets the ring's lines by multicast, transforms them all, and keeps the
//   points that it needs. The way back along z then needs no round. If the nodes keep all of ky, nor does the way back
//   along y; if all of kx too, nor does that along x.

#include "config/method_config.hpp"
#include "runtime/fft_chain.hpp"

namespace farsim {

struct TransformBoxes {
  Distribution input;
  Distribution output;
};

bool gathers(Layout layout);

/// How many nodes of a ring a layout of pencils uses.
int pencil_width(Layout layout, int ring);

/// The boxes of each step, for a layout that transposes.
std::vector<TransformBoxes> transposed_boxes(const FftChain& chain, const Torus& torus, Layout layout,
                                             TorusAxis narrowed);

/// The same for a layout that gathers, from the boxes that hold the input to those that want the result.
std::vector<TransformBoxes> gathered_boxes(const FftChain& chain, const Torus& torus, Layout layout,
                                           const Distribution& source, const Distribution& goal);

/// Widens the boxes along x to whole complex points, which is what a transform of paired words writes.
Distribution in_whole_points(Distribution boxes, int words);

}  // namespace farsim
