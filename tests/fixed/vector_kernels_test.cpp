#include "fixed/vector_kernels.hpp"

#include <catch2/catch.hpp>

#include "core/random.hpp"

namespace farsim {
namespace {

/// One in four is at an end of the range, where a narrow product would go wrong.
Word any_word(Random& random, int bits) {
  const int kind = random.between(0, 7);
  return kind == 0 ? largest_word(bits) : kind == 1 ? -largest_word(bits) - 1 : wrap_word(random.bits(), bits);
}

std::vector<Word> any_words(Random& random, std::int64_t count, int bits) {
  std::vector<Word> words(count);
  for (Word& word : words) word = any_word(random, bits);
  return words;
}

/// Half of them are the widest that vectors take.
int any_width(Random& random, int low, int high) {
  return random.between(0, 1) == 0 ? high : random.between(low, high);
}

WeightTable any_shape(Random& random) {
  WeightTable table;
  table.support = random.between(2, 18);
  table.position_bits = any_width(random, 4, 30);
  table.segment_bits = random.between(0, 3);
  table.degree = random.between(1, 5);
  table.guard_bits = random.between(0, 3);
  table.weight_bits = any_width(random, 3, 30 - table.guard_bits);
  return table;
}

WeightTable filled(WeightTable table, Random& random) {
  table.coefficients = any_words(random, static_cast<std::int64_t>(table.index(1U << table.segment_bits, 0, 0)),
                                 table.coefficient_bits());
  for (std::size_t i = 0; i < table.coefficients.size(); ++i) {
    if (static_cast<int>(i) % table.row_length() >= table.support) table.coefficients[i] = 0;
  }
  return table;
}

constexpr Box kCells{{1, 2, 3}, {3, 2, 2}};

std::vector<Atom> any_atoms(Random& random, int position_bits, int charge_bits) {
  std::vector<Atom> atoms(random.between(1, 40));
  for (Atom& atom : atoms) {
    for (int axis : kAxes) {
      atom.cell[axis] = random.between(kCells.origin[axis], kCells.end(axis) - 1);
      atom.fraction[axis] =
          static_cast<std::uint32_t>(any_word(random, position_bits) + largest_word(position_bits) + 1);
    }
    atom.charge = static_cast<std::int32_t>(any_word(random, charge_bits));
  }
  return atoms;
}

std::vector<Word> words_of(StencilPatch& patch) { return {patch.data(), patch.data() + patch.box().points()}; }

TEST_CASE("spreading gives the scalar bits with every instruction set") {
  Random random(GENERATE(range(0, 100)));
  SpreadKernel kernel{filled(any_shape(random), random), any_width(random, 3, 32), any_width(random, 4, 32), 0};
  kernel.point_shift = random.between(0, kernel.grid_bits + kernel.weights.weight_bits - 1);
  REQUIRE(fits_vectors(kernel));
  const std::vector<Atom> atoms = any_atoms(random, kernel.weights.position_bits, kernel.charge_bits);
  StencilPatch scalar(kCells, kernel.weights.support);
  for (const Atom& atom : atoms) spread_atom(kernel, atom, scalar.corner_of(atom), scalar.strides());

  int targets = 0;
  for_each_vector_target([&](std::string_view target) {
    CAPTURE(target, ++targets);
    StencilPatch patch(kCells, kernel.weights.support);
    spread_with_vectors(kernel, atoms, patch);
    CHECK(words_of(patch) == words_of(scalar));
  });
  CHECK(targets > 0);
}

TEST_CASE("interpolation gives the scalar bits with every instruction set") {
  Random random(GENERATE(range(0, 100)));
  InterpolationKernel kernel;
  do {
    const WeightTable shape = any_shape(random);
    kernel = {filled(shape, random),    filled(shape, random), any_width(random, 3, 32),
              any_width(random, 4, 32), random.between(4, 48), shape.weight_bits + random.between(-1, 3)};
  } while (!fits_vectors(kernel));
  const std::vector<Atom> atoms = any_atoms(random, kernel.weights.position_bits, kernel.charge_bits);
  StencilPatch patch(kCells, kernel.weights.support);
  std::generate_n(patch.data(), patch.box().points(), [&] { return any_word(random, kernel.grid_bits); });
  std::vector<AtomResult> scalar;
  for (const Atom& atom : atoms)
    scalar.push_back(interpolate_atom(kernel, atom, patch.corner_of(atom), patch.strides()));

  for_each_vector_target([&](std::string_view target) {
    CAPTURE(target);
    std::vector<AtomResult> results(atoms.size());
    interpolate_with_vectors(kernel, atoms, patch, results);
    CHECK(results == scalar);
  });
}

/// The sum in the kernel's definition, point by point.
Word defined_output(const ConvolutionKernel& kernel, const Subgrid& input, const Int3& output) {
  Wide sum = 0;
  for (const TapRow& row : kernel.rows) {
    const int reach = static_cast<int>(row.taps.size()) - 1;
    for (int k = -reach; k <= reach; ++k) {
      const int fine = output[kernel.axis] * kernel.down + k;
      if (fine % kernel.up != 0) continue;
      Int3 point = output;
      point[kernel.axis] = fine / kernel.up;
      sum += Wide{row.taps[std::abs(k)]} * input.at(point + row.offset);
    }
  }
  return wrap_word(round_shift(sum, kernel.shift), kernel.grid_bits);
}

TEST_CASE("a convolution is the sum in its definition, at any width and with every instruction set") {
  const int seed = GENERATE(range(0, 100));
  Random random(seed);
  const bool wide = seed % 4 == 0;
  ConvolutionKernel kernel;
  kernel.axis = random.between(0, 2);
  (seed % 2 == 0 ? kernel.down : kernel.up) = random.between(1, 3);
  kernel.grid_bits = any_width(random, 4, wide ? 48 : 32);
  kernel.kernel_bits = any_width(random, 3, wide ? 40 : 29);
  kernel.shift = random.between(0, kernel.grid_bits + kernel.kernel_bits);
  for (int row = random.between(1, 3); row > 0; --row) {
    Int3 offset{random.between(-2, 2), random.between(-2, 2), random.between(-2, 2)};
    offset[kernel.axis] = 0;
    kernel.rows.push_back({offset, any_words(random, random.between(1, 8), kernel.kernel_bits)});
  }
  Int3 input_size{random.between(1, 7), random.between(1, 7), random.between(1, 7)};
  Int3 output_size = input_size;
  input_size[kernel.axis] *= kernel.down;
  output_size[kernel.axis] *= kernel.up;
  Subgrid input = Subgrid::whole(input_size, kernel.grid_bits);
  input.write(input.box(), any_words(random, product(input_size), kernel.grid_bits).data(), x_fastest(input_size),
              WriteMode::overwrite);

  const int split = random.between(0, kernel.reach() + 1);
  for_each_vector_target([&](std::string_view target) {
    CAPTURE(seed, target);
    Subgrid output = Subgrid::whole(output_size, kernel.grid_bits);
    std::vector<Wide> sums(product(output_size));
    add_taps(kernel, {split, kernel.reach() + 1}, input, output.box(), sums);
    add_taps(kernel, {0, split}, input, output.box(), sums);
    add_rounded_sums(kernel, sums, output.box(), output);
    Subgrid at_once = Subgrid::whole(output_size, kernel.grid_bits);
    add_convolution(kernel, input, at_once.box(), at_once);
    int wrong = 0;
    for_each_point(output.box(), [&](const Int3& point) {
      const Word defined = defined_output(kernel, input, point);
      wrong += output.at(point) != defined || at_once.at(point) != defined;
    });
    CHECK(wrong == 0);
  });
}

}  // namespace
}  // namespace farsim
