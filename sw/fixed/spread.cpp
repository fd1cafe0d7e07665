#include "fixed/spread.hpp"

#include "fixed/midtown.hpp"
#include "fixed/stencil_patch.hpp"
#include "fixed/vector_kernels.hpp"

namespace farsim {

void spread_atom(const SpreadKernel& kernel, const Atom& atom, Word* corner, const Strides& strides) {
  const WeightTable& table = kernel.weights;
  if (table.midtown) return spread_midtown(kernel, atom, corner, strides);
  const WeightRow wx = evaluate_weights(table, atom.fraction[0]);
  const WeightRow wy = evaluate_weights(table, atom.fraction[1]);
  const WeightRow wz = evaluate_weights(table, atom.fraction[2]);
  for (int z = 0; z < table.support; ++z) {
    const Wide plane = wrap_word(round_shift(Wide{atom.charge} * wz[z], kernel.plane_shift()), kernel.grid_bits);
    for (int y = 0; y < table.support; ++y) {
      const Wide row = wrap_word(round_shift(plane * wy[y], table.weight_bits - 1), kernel.grid_bits);
      for (int x = 0; x < table.support; ++x) {
        Word& point = corner[x * strides[0] + y * strides[1] + z * strides[2]];
        point = static_cast<Word>(point + round_shift(row * wx[x], kernel.point_shift));
      }
    }
  }
}

void spread_atoms(const SpreadKernel& kernel, std::span<const Atom> atoms, const Box& cells, Subgrid& grid) {
  if (atoms.empty()) return;
  StencilPatch patch(cells, kernel.weights.support);
  if (fits_vectors(kernel)) {
    spread_with_vectors(kernel, atoms, patch);
  } else {
    for (const Atom& atom : atoms) spread_atom(kernel, atom, patch.corner_of(atom), patch.strides());
  }
  grid.write(patch.box(), patch.data(), patch.strides(), WriteMode::accumulate);
}

}  // namespace farsim
