#include "fixed/vector_kernels.hpp"

// Highway compiles this file once for each instruction set, by including it again.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fixed/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farsim {
namespace HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<Word, kRowAlignment>;
using Words = hn::Vec<Tag>;

HWY_INLINE int lanes() { return static_cast<int>(hn::Lanes(Tag{})); }
HWY_INLINE Words all(Word word) { return hn::Set(Tag{}, word); }
HWY_INLINE Words load(const Word* words) { return hn::LoadU(Tag{}, words); }
HWY_INLINE void store(Words words, Word* to) { hn::StoreU(words, Tag{}, to); }
HWY_INLINE Word half_of(int shift) { return (Word{1} << shift) >> 1; }

/// The low 64 bits of round_shift(), for a shift of less than 64 either way.
HWY_INLINE Word round_word(Word value, int shift) {
  return shift <= 0 ? value << -shift : (value >> shift) + (value >> (shift - 1) & 1);
}

// A "factor" is a lane whose low 32 bits hold a signed value, and whose high bits mean nothing. Few processors shift
// or compare signed 64-bit lanes in one step, and factors need neither.

HWY_INLINE Words shift_right_unsigned(Words words, int shift) {
  return hn::BitCast(Tag{}, hn::ShiftRightSame(hn::BitCast(hn::RebindToUnsigned<Tag>{}, words), shift));
}

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE Word value_of(Words factor) { return static_cast<std::int32_t>(hn::GetLane(factor)); }
HWY_INLINE Words multiply(Words a, Words b) { return all(value_of(a) * value_of(b)); }
HWY_INLINE Words shift_right(Words factor, int shift) { return all(value_of(factor) >> shift); }
HWY_INLINE Words wrap(Words words, int bits) { return all(wrap_word(hn::GetLane(words), bits)); }
HWY_INLINE Words clamp(Words factors, std::int32_t limit) {
  return all(std::clamp<Word>(value_of(factors), -limit, limit));
}
#else
using HalfTag = hn::Repartition<std::int32_t, Tag>;
HWY_INLINE hn::Vec<HalfTag> halves(Words words) { return hn::BitCast(HalfTag{}, words); }
HWY_INLINE Words multiply(Words a, Words b) { return hn::MulEven(halves(a), halves(b)); }
HWY_INLINE Words shift_right(Words factors, int shift) {
  return hn::BitCast(Tag{}, hn::ShiftRightSame(halves(factors), shift));
}
HWY_INLINE Words wrap(Words words, int bits) {
  return shift_right(hn::BitCast(Tag{}, hn::ShiftLeftSame(halves(words), 32 - bits)), 32 - bits);
}
HWY_INLINE Words clamp(Words factors, std::int32_t limit) {
  return hn::BitCast(Tag{}, hn::Min(hn::Max(halves(factors), hn::Set(HalfTag{}, -limit)), hn::Set(HalfTag{}, limit)));
}
#endif

/// sum + a * b, for factors a and b.
HWY_INLINE Words multiply_add(Words a, Words b, Words sum) { return hn::Add(sum, multiply(a, b)); }

/// Bits [shift, shift + bits) of each lane, as factors.
HWY_INLINE Words field(Words words, int shift, int bits) { return wrap(shift_right_unsigned(words, shift), bits); }

/// round_shift() of whole lanes.
HWY_INLINE Words round_lanes(Words words, int shift) {
  if constexpr (HWY_TARGET <= HWY_AVX3) return hn::ShiftRightSame(hn::Add(words, all(half_of(shift))), shift);
  // A signed shift, as an unsigned one of the value plus 2^63.
  constexpr Word kBias = std::numeric_limits<Word>::min();
  return hn::Sub(shift_right_unsigned(hn::Add(words, all(kBias + half_of(shift))), shift),
                 shift_right_unsigned(all(kBias), shift));
}

/// Horner's rule is a long chain of steps. So the weights of several atoms are evaluated together, and the chains
/// overlap.
constexpr std::size_t kBatch = 16;
using AtomWeights = std::array<WeightRow, 3>;  // A Triple would zero itself.
using BatchWeights = std::array<AtomWeights, kBatch>;

std::span<const Atom> batch_at(std::span<const Atom> atoms, std::size_t first) {
  return atoms.subspan(first, std::min(kBatch, atoms.size() - first));
}

/// Stores each weight as a factor.
HWY_NOINLINE void evaluate(const WeightTable& table, std::span<const Atom> batch, BatchWeights& weights) {
  const int length = table.row_length();
  const int degree = table.degree;
  const int argument_bits = table.argument_bits();
  const int coefficient_bits = table.coefficient_bits();
  const int guard_bits = table.guard_bits;
  const Words half_step = all(half_of(argument_bits));
  const Words half_guard = all(half_of(guard_bits));
  const auto guarded_limit = static_cast<std::int32_t>(largest_word(table.weight_bits) << guard_bits);
  std::array<Triple<const Word*>, kBatch> pieces;
  std::array<Triple<Word>, kBatch> arguments;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    HWY_UNROLL(3)
    for (int axis = 0; axis < 3; ++axis) {
      pieces[i][axis] = &table.coefficients[table.index(table.segment_of(batch[i].fraction[axis]), 0, 0)];
      arguments[i][axis] = table.argument_of(batch[i].fraction[axis]);
    }
  }
  for (int point = 0; point < length; point += lanes()) {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const auto coefficients = [&](int axis, int power)
                                    HWY_ATTR { return load(pieces[i][axis] + power * length + point); };
      const auto step = [&](Words sum, int axis, int power) HWY_ATTR {
        const Words product =
            shift_right_unsigned(multiply_add(sum, all(arguments[i][axis]), half_step), argument_bits);
        return wrap(hn::Add(product, coefficients(axis, power)), coefficient_bits);
      };
      // Saturating before rounding gives the scalar kernel's result, since the guarded limit rounds to the limit.
      const auto finish = [&](Words sum, int axis) HWY_ATTR {
        store(shift_right(hn::Add(clamp(sum, guarded_limit), half_guard), guard_bits), &weights[i][axis][point]);
      };
      Words x = coefficients(0, degree);
      Words y = coefficients(1, degree);
      Words z = coefficients(2, degree);
      for (int power = degree - 1; power >= 0; --power) {
        x = step(x, 0, power);
        y = step(y, 1, power);
        z = step(z, 2, power);
      }
      finish(x, 0);
      finish(y, 1);
      finish(z, 2);
    }
  }
}

// With a `Support` other than 0 the loops over a stencil unroll, and its weights stay in registers.

template <int Support>
void spread_with(const SpreadKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch) {
  const int support = Support == 0 ? kernel.weights.support : Support;
  const int row_shift = kernel.weights.weight_bits - 1;
  const int plane_shift = std::max(0, kernel.plane_shift());
  const int plane_raise = std::max(0, -kernel.plane_shift());
  const int grid_bits = kernel.grid_bits;
  const Strides strides = patch.strides();
  const int point_shift = kernel.point_shift;
  HWY_ALIGN BatchWeights batch_weights;
  HWY_ALIGN WeightRow planes;
  HWY_ALIGN std::array<WeightRow, kMaxSupport> rows;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (i % kBatch == 0) evaluate(kernel.weights, batch_at(atoms, i), batch_weights);
    const Atom& atom = atoms[i];
    const AtomWeights& weights = batch_weights[i % kBatch];
    for (int z = 0; z < support; z += lanes()) {
      const Words products = hn::ShiftLeftSame(multiply(all(atom.charge), load(&weights[2][z])), plane_raise);
      store(field(hn::Add(products, all(half_of(plane_shift))), plane_shift, grid_bits), &planes[z]);
    }
    HWY_UNROLL(8)
    for (int z = 0; z < support; ++z) {
      const Words plane = all(planes[z]);
      for (int y = 0; y < support; y += lanes()) {
        store(field(multiply_add(plane, load(&weights[1][y]), all(half_of(row_shift))), row_shift, grid_bits),
              &rows[z][y]);
      }
    }
    for (int x = 0; x < support; x += lanes()) {
      const Words wx = load(&weights[0][x]);
      Word* const corner = patch.corner_of(atom) + x;
      for (int z = 0; z < support; ++z) {
        Word* points = corner + z * strides[2];
        HWY_UNROLL(8)
        for (int y = 0; y < support; ++y, points += strides[1]) {
          store(hn::Add(load(points), round_lanes(multiply(all(rows[z][y]), wx), point_shift)), points);
        }
      }
    }
  }
}

/// As InterpolationKernel::result_of(), from the parts of the sum.
HWY_INLINE Word result_of(const InterpolationKernel& kernel, Words sums, Word charge) {
  const Word sum = round_word(hn::GetLane(hn::SumOfLanes(Tag{}, sums)), kernel.sum_shift);
  return wrap_word(round_word(wrap_word(sum, kernel.grid_bits) * charge, kernel.force_shift()), kernel.force_bits);
}

template <int Support>
void interpolate_with(const InterpolationKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch,
                      std::span<AtomResult> results) {
  const int support = Support == 0 ? kernel.weights.support : Support;
  const int shift = kernel.sum_shift;
  const int bits = kernel.grid_bits;
  const Words half = all(half_of(shift));
  const Strides strides = patch.strides();
  HWY_ALIGN BatchWeights batch_weights;
  HWY_ALIGN BatchWeights batch_slopes;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (i % kBatch == 0) {
      evaluate(kernel.weights, batch_at(atoms, i), batch_weights);
      evaluate(kernel.slopes, batch_at(atoms, i), batch_slopes);
    }
    const Atom& atom = atoms[i];
    const AtomWeights& weight = batch_weights[i % kBatch];
    const AtomWeights& slope = batch_slopes[i % kBatch];
    Words potential = all(0);
    Words field_x = all(0);
    Words field_y = all(0);
    Words field_z = all(0);
    for (int x = 0; x < support; x += lanes()) {
      const Word* const corner = patch.corner_of(atom) + x;
      Words plane = half;
      Words plane_dy = half;
      Words plane_dz = half;
      for (int y = 0; y < support; ++y) {
        Words column = half;
        Words column_dz = half;
        const Word* points = corner + y * strides[1];
        HWY_UNROLL(8)
        for (int z = 0; z < support; ++z, points += strides[2]) {
          const Words values = load(points);
          column = multiply_add(values, all(weight[2][z]), column);
          column_dz = multiply_add(values, all(slope[2][z]), column_dz);
        }
        column = field(column, shift, bits);
        plane = multiply_add(column, all(weight[1][y]), plane);
        plane_dy = multiply_add(column, all(slope[1][y]), plane_dy);
        plane_dz = multiply_add(field(column_dz, shift, bits), all(weight[1][y]), plane_dz);
      }
      const Words wx = load(&weight[0][x]);
      plane = field(plane, shift, bits);
      potential = multiply_add(plane, wx, potential);
      field_x = multiply_add(plane, load(&slope[0][x]), field_x);
      field_y = multiply_add(field(plane_dy, shift, bits), wx, field_y);
      field_z = multiply_add(field(plane_dz, shift, bits), wx, field_z);
    }
    const Word charge = atom.charge;
    results[i] = {
        {result_of(kernel, field_x, charge), result_of(kernel, field_y, charge), result_of(kernel, field_z, charge)},
        result_of(kernel, potential, charge)};
  }
}

void spread(const SpreadKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch) {
  (kernel.weights.support == 8 ? spread_with<8> : spread_with<0>)(kernel, atoms, patch);
}

void interpolate(const InterpolationKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch,
                 std::span<AtomResult> results) {
  (kernel.weights.support == 8 ? interpolate_with<8> : interpolate_with<0>)(kernel, atoms, patch, results);
}

struct Term {
  Word tap;
  const Word* inputs;
};

/// Sums the terms for `Vectors` vectors of lines, from `line` on, and calls take(sums, line) for each.
template <int Vectors, class Take>
HWY_INLINE void sum_terms(std::span<const Term> terms, std::int64_t line, Take take) {
  Words first = all(0);
  Words second = all(0);
  Words third = all(0);
  Words fourth = all(0);
  for (const Term& term : terms) {
    const Words tap = all(term.tap);
    const Word* const inputs = term.inputs + line;
    first = multiply_add(tap, load(inputs), first);
    if constexpr (Vectors == 4) {
      second = multiply_add(tap, load(inputs + lanes()), second);
      third = multiply_add(tap, load(inputs + 2 * lanes()), third);
      fourth = multiply_add(tap, load(inputs + 3 * lanes()), fourth);
    }
  }
  take(first, line);
  if constexpr (Vectors == 4) {
    take(second, line + lanes());
    take(third, line + 2 * lanes());
    take(fourth, line + 3 * lanes());
  }
}

/// Calls take(sums, index of the first, count) for each vector of outputs, in order.
template <class Take>
HWY_INLINE void for_each_sum(const LineBatch& batch, Take take) {
  thread_local std::vector<Term> storage;
  storage.resize(2 * batch.taps.size());
  Term* const terms = storage.data();
  std::size_t count = 0;
  for (int output = 0; output < batch.outputs; ++output) {
    // Without upsampling, every output takes the first one's taps, further along.
    const bool moves = batch.up == 1;
    if (output == 0 || !moves) {
      count = 0;
      batch.for_each_tap(output, [&](Word tap, const Word* inputs) { terms[count++] = {tap, inputs}; });
    }
    const std::int64_t moved = moves ? output * batch.down * batch.lines : 0;
    const std::int64_t end = moved + batch.lines;
    const auto take_line = [&](Words sums, std::int64_t line) HWY_ATTR {
      take(sums, output * batch.lines + line - moved, std::min<std::int64_t>(lanes(), end - line));
    };
    std::int64_t line = moved;
    for (; line + 4 * lanes() <= end; line += 4 * lanes()) sum_terms<4>({terms, count}, line, take_line);
    for (; line < end; line += lanes()) sum_terms<1>({terms, count}, line, take_line);
  }
}

void convolve(const LineBatch& batch, Wide* sums) {
  for_each_sum(batch, [sums](Words words, std::int64_t first, std::int64_t count) HWY_ATTR {
    std::array<Word, kRowAlignment> partial;
    store(words, partial.data());
    for (std::int64_t lane = 0; lane < count; ++lane) sums[first + lane] += partial[lane];
  });
}

void convolve_and_round(const LineBatch& batch, int shift, Word* rounded) {
  // As round_word(), since adding a half could overflow.
  const Words half = all(half_of(shift));
  for_each_sum(batch, [&](Words words, std::int64_t first, std::int64_t /*count*/) HWY_ATTR {
    const Words carry = shift_right_unsigned(hn::And(words, half), std::max(0, shift - 1));
    store(hn::Add(hn::ShiftRightSame(words, shift), carry), rounded + first);
  });
}

}  // namespace HWY_NAMESPACE
}  // namespace farsim
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farsim {
namespace {

bool fits_vectors(const WeightTable& table, int grid_bits) {
  return !table.midtown && table.coefficient_bits() <= 32 && grid_bits <= 32;
}

}  // namespace

HWY_EXPORT(spread);
HWY_EXPORT(interpolate);
HWY_EXPORT(convolve);
HWY_EXPORT(convolve_and_round);

bool fits_vectors(const SpreadKernel& kernel) { return fits_vectors(kernel.weights, kernel.grid_bits); }

bool fits_vectors(const InterpolationKernel& kernel) {
  return fits_vectors(kernel.weights, kernel.grid_bits) && kernel.sum_shift + kernel.grid_bits <= 64 &&
         kernel.grid_bits + kernel.weights.weight_bits + ceil_log2(kernel.weights.support) <= 64;
}

bool fits_vectors(const ConvolutionKernel& kernel, int reach) {
  return kernel.grid_bits <= 32 && kernel.kernel_bits <= 32 &&
         kernel.grid_bits + kernel.kernel_bits + ceil_log2(2 * reach + 1) <= 65;
}

void spread_with_vectors(const SpreadKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch) {
  HWY_DYNAMIC_DISPATCH(spread)(kernel, atoms, patch);
}

void interpolate_with_vectors(const InterpolationKernel& kernel, std::span<const Atom> atoms, StencilPatch& patch,
                              std::span<AtomResult> results) {
  HWY_DYNAMIC_DISPATCH(interpolate)(kernel, atoms, patch, results);
}

void convolve_with_vectors(const LineBatch& batch, Wide* sums) { HWY_DYNAMIC_DISPATCH(convolve)(batch, sums); }

void convolve_and_round_with_vectors(const LineBatch& batch, int shift, Word* rounded) {
  HWY_DYNAMIC_DISPATCH(convolve_and_round)(batch, shift, rounded);
}

void for_each_vector_target(const std::function<void(std::string_view)>& action) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    action(hwy::TargetName(target));
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace farsim
#endif
