#include "fixed/midtown.hpp"

#include "core/errors.hpp"

namespace farsim {
namespace {

/// The weights of points 1 and 2 of the stencil's four.
std::array<Word, 2> hat_of(const WeightTable& table, std::uint32_t fraction) {
  const int shift = midtown_shift(table.weight_bits);
  const auto upper = static_cast<Word>(round_shift(fraction, table.position_bits - shift));
  return {(Word{1} << shift) - upper, upper};
}

/// The axis of a product's rows, the one from row to row, and the one from plane to plane.
Int3 axes_from(int along) { return {along, (along + 1) % 3, (along + 2) % 3}; }

}  // namespace

void require_product_stencil(const WeightTable& table) {
  if (table.midtown)
    throw InfeasibleError(
        "the engines for midtown splines have a model and no RTL: choose another method.spread.window");
}

void spread_midtown(const SpreadKernel& kernel, const Atom& atom, Word* corner, const Strides& strides) {
  const WeightTable& table = kernel.weights;
  for (int along : kAxes) {
    const auto [a, b, c] = axes_from(along).values;
    const WeightRow weights = evaluate_weights(table, atom.fraction[a]);
    const auto row_hat = hat_of(table, atom.fraction[b]);
    const auto plane_hat = hat_of(table, atom.fraction[c]);
    for (int k = 0; k < 2; ++k) {
      const Wide plane =
          wrap_word(round_shift(Wide{atom.charge} * plane_hat[k], kernel.plane_shift()), kernel.grid_bits);
      for (int j = 0; j < 2; ++j) {
        const Wide row = wrap_word(round_shift(plane * row_hat[j], table.weight_bits - 1), kernel.grid_bits);
        Word* first = corner + (j + 1) * strides[b] + (k + 1) * strides[c];
        for (int i = 0; i < table.support; ++i)
          first[i * strides[a]] += static_cast<Word>(round_shift(row * weights[i], kernel.point_shift));
      }
    }
  }
}

AtomResult interpolate_midtown(const InterpolationKernel& kernel, const Atom& atom, const Word* corner,
                               const Strides& strides) {
  const WeightTable& table = kernel.weights;
  const Word unit_slope = (Word{1} << midtown_shift(table.weight_bits)) / 4;
  const std::array hat_slope{unit_slope, -unit_slope};
  Triple<Wide> field;
  Wide potential = 0;
  for (int along : kAxes) {
    const auto [a, b, c] = axes_from(along).values;
    const WeightRow weights = evaluate_weights(table, atom.fraction[a]);
    const WeightRow slopes = evaluate_weights(kernel.slopes, atom.fraction[a]);
    const auto row_hat = hat_of(table, atom.fraction[b]);
    const auto plane_hat = hat_of(table, atom.fraction[c]);
    for (int k = 0; k < 2; ++k) {
      Wide plane = 0;
      Wide plane_da = 0;
      Wide plane_db = 0;
      for (int j = 0; j < 2; ++j) {
        const Word* first = corner + (j + 1) * strides[b] + (k + 1) * strides[c];
        Wide row = 0;
        Wide row_da = 0;
        for (int i = 0; i < table.support; ++i) {
          row += Wide{first[i * strides[a]]} * weights[i];
          row_da += Wide{first[i * strides[a]]} * slopes[i];
        }
        plane += Wide{kernel.narrow_sum(row)} * row_hat[j];
        plane_da += Wide{kernel.narrow_sum(row_da)} * row_hat[j];
        plane_db += Wide{kernel.narrow_sum(row)} * hat_slope[j];
      }
      potential += Wide{kernel.narrow_sum(plane)} * plane_hat[k];
      field[a] += Wide{kernel.narrow_sum(plane_da)} * plane_hat[k];
      field[b] += Wide{kernel.narrow_sum(plane_db)} * plane_hat[k];
      field[c] += Wide{kernel.narrow_sum(plane)} * hat_slope[k];
    }
  }
  AtomResult result;
  for (int axis : kAxes) result.force[axis] = kernel.result_of(field[axis], atom.charge);
  result.energy = kernel.result_of(potential, atom.charge);
  return result;
}

}  // namespace farsim
