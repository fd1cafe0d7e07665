#include "golden/fft_passes.hpp"

#include <fmt/core.h>

#include <boost/math/special_functions/cos_pi.hpp>
#include <boost/math/special_functions/sin_pi.hpp>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "golden/scales.hpp"

namespace farsim {
namespace {

double growth_bits(const FftPass& pass) {
  const auto* butterfly = std::get_if<ButterflyPass>(&pass);
  return std::log2(butterfly ? butterfly->radix : 2);
}

}  // namespace

TransformKernel empty_transform(int axis, int length, const PrecisionConfig& precision) {
  using boost::math::cos_pi;
  using boost::math::sin_pi;
  TransformKernel kernel;
  kernel.axis = axis;
  kernel.length = length;
  kernel.grid_bits = precision.grid_bits;
  kernel.kernel_bits = precision.kernel_bits;
  FftTables& tables = kernel.tables;
  tables.twiddle_bits = precision.twiddle_bits;
  const auto word = [&](double value) {
    return quantize(std::ldexp(value, tables.fraction_bits()), tables.twiddle_bits);
  };
  for (int k = 0; k < length; ++k)
    tables.roots.push_back({word(cos_pi(2.0 * k / length)), word(-sin_pi(2.0 * k / length))});
  for (int k = 0; axis == 0 && 2 * k <= length; ++k) {
    tables.folds.push_back({word((1 - sin_pi(1.0 * k / length)) / 2), word(-cos_pi(1.0 * k / length) / 2)});
  }
  return kernel;
}

PassList butterflies(int length, bool inverse) {
  PassList passes;
  int span = 1;
  for (const int radix : {5, 3, 2}) {
    for (; length / span % radix == 0; span *= radix) passes.emplace_back(ButterflyPass{radix, span, inverse, 0});
  }
  if (span != length) {
    throw InfeasibleError(
        fmt::format("method.grid: the FFT has radices 2, 3 and 5, and no line of {}; the nearest size that works is {}",
                    length, next_fft_size(length)));
  }
  return passes;
}

int& shift_of(FftPass& pass) {
  if (auto* butterfly = std::get_if<ButterflyPass>(&pass)) return butterfly->shift;
  if (auto* fold = std::get_if<FoldPass>(&pass)) return fold->shift;
  if (auto* gain = std::get_if<GainPass>(&pass)) return gain->shift;
  return std::get<MirrorPass>(pass).shift;
}

void distribute_shift(PassList& passes, int shift) {
  double total = 0;
  for (const FftPass& pass : passes) total += growth_bits(pass);
  double grown = 0;
  int given = 0;
  for (FftPass& pass : passes) {
    grown += growth_bits(pass);
    shift_of(pass) = static_cast<int>(std::ceil(shift * grown / total - 1e-9)) - given;
    given += shift_of(pass);
  }
}

MirrorPass separate_real_lines(int length, bool inverse) {
  // The factors are doubled so that they are whole numbers, and the shift halves the result.
  MirrorPass pass{.direct = {}, .mirrored = {}, .shift = 1};
  const auto add = [&](const Complex& direct, const Complex& mirrored) {
    pass.direct.push_back(direct);
    pass.mirrored.push_back(mirrored);
  };
  for (int k = 0; k < length; ++k) {
    if (k == 0 || 2 * k == length) {
      add({2, 0}, {0, 0});
    } else if (2 * k < length) {
      inverse ? add({2, 0}, {0, 2}) : add({1, 0}, {1, 0});
    } else {
      inverse ? add({0, 2}, {2, 0}) : add({0, -1}, {0, 1});
    }
  }
  return pass;
}

}  // namespace farsim
