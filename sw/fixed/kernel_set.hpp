#pragma once

#include <vector>

#include "fixed/convolution.hpp"
#include "fixed/interpolate.hpp"
#include "fixed/mean.hpp"
#include "fixed/spread.hpp"
#include "fixed/transform.hpp"

namespace farsim {

/// All tables, taps and shifts of one evaluation: what the host loads into every node.
struct KernelSet {
  std::vector<SpreadKernel> spreads;                ///< By mesh.
  std::vector<InterpolationKernel> interpolations;  ///< By mesh.
  std::vector<ConvolutionKernel> convolutions;
  std::vector<TransformKernel> transforms;
  std::vector<OffsetKernel> offsets;
};

}  // namespace farsim
