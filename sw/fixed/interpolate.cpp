#include "fixed/interpolate.hpp"

#include "fixed/midtown.hpp"
#include "fixed/stencil_patch.hpp"
#include "fixed/vector_kernels.hpp"

namespace farsim {

AtomResult interpolate_atom(const InterpolationKernel& kernel, const Atom& atom, const Word* corner,
                            const Strides& strides) {
  if (kernel.weights.midtown) return interpolate_midtown(kernel, atom, corner, strides);
  Triple<WeightRow> weight;
  Triple<WeightRow> slope;
  for (int axis : kAxes) {
    weight[axis] = evaluate_weights(kernel.weights, atom.fraction[axis]);
    slope[axis] = evaluate_weights(kernel.slopes, atom.fraction[axis]);
  }
  const int support = kernel.weights.support;
  Triple<Wide> field;
  Wide potential = 0;
  for (int x = 0; x < support; ++x) {
    Wide plane = 0;
    Wide plane_dy = 0;
    Wide plane_dz = 0;
    for (int y = 0; y < support; ++y) {
      Wide column = 0;
      Wide column_dz = 0;
      for (int z = 0; z < support; ++z) {
        const Wide value = corner[x * strides[0] + y * strides[1] + z * strides[2]];
        column += value * weight[2][z];
        column_dz += value * slope[2][z];
      }
      plane += Wide{kernel.narrow_sum(column)} * weight[1][y];
      plane_dy += Wide{kernel.narrow_sum(column)} * slope[1][y];
      plane_dz += Wide{kernel.narrow_sum(column_dz)} * weight[1][y];
    }
    potential += Wide{kernel.narrow_sum(plane)} * weight[0][x];
    field[0] += Wide{kernel.narrow_sum(plane)} * slope[0][x];
    field[1] += Wide{kernel.narrow_sum(plane_dy)} * weight[0][x];
    field[2] += Wide{kernel.narrow_sum(plane_dz)} * weight[0][x];
  }
  AtomResult result;
  for (int axis : kAxes) result.force[axis] = kernel.result_of(field[axis], atom.charge);
  result.energy = kernel.result_of(potential, atom.charge);
  return result;
}

void interpolate_atoms(const InterpolationKernel& kernel, std::span<const Atom> atoms, const Box& cells,
                       const Subgrid& potential, std::span<AtomResult> results) {
  if (atoms.empty()) return;
  StencilPatch patch(cells, kernel.weights.support);
  potential.read(patch.box(), patch.data(), patch.strides());
  if (fits_vectors(kernel)) return interpolate_with_vectors(kernel, atoms, patch, results);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    results[i] = interpolate_atom(kernel, atoms[i], patch.corner_of(atoms[i]), patch.strides());
  }
}

}  // namespace farsim
