#pragma once

// The hot kernels again, with 32×32→64-bit products in the widest vectors that the processor has. They give the bits
// of the scalar kernels, and serve wherever fits_vectors() says that the widths allow it.

#include <functional>
#include <string_view>

#include "fixed/convolution.hpp"
#include "fixed/interpolate.hpp"
#include "fixed/spread.hpp"
#include "fixed/stencil_patch.hpp"

namespace farsim {

bool fits_vectors(const SpreadKernel& kernel);
bool fits_vectors(const InterpolationKernel& kernel);
bool fits_vectors(const ConvolutionKernel& kernel, int reach);

void spread_with_vectors(const SpreadKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch);
void interpolate_with_vectors(const InterpolationKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch,
                              std::span<AtomResult> results);
/// The batch's inputs must be followed by kRowAlignment readable words.
void convolve_with_vectors(const LineBatch& batch, Wide* sums);
/// Writes the sums, rounded by a shift of less than 64. `rounded` must have room for kRowAlignment more words.
void convolve_and_round_with_vectors(const LineBatch& batch, int shift, Word* rounded);

/// Runs `action` once with each instruction set that the processor has.
void for_each_vector_target(const std::function<void(std::string_view name)>& action);

}  // namespace farsim
