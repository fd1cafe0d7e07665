#include "fixed/fft_pass.hpp"

#include <array>

namespace farsim {
namespace {

struct Exact {
  Wide re = 0;
  Wide im = 0;

  friend Exact operator+(const Exact& a, const Exact& b) { return {a.re + b.re, a.im + b.im}; }
  friend Exact operator-(const Exact& a, const Exact& b) { return {a.re - b.re, a.im - b.im}; }
};

Complex conjugate(const Complex& z) { return {z.re, -z.im}; }
Complex conjugate_if(bool inverse, const Complex& z) { return inverse ? conjugate(z) : z; }
Exact shifted(const Complex& z, int bits) { return {Wide{z.re} << bits, Wide{z.im} << bits}; }
Exact times(const Complex& a, const Complex& b) {
  return {Wide{a.re} * b.re - Wide{a.im} * b.im, Wide{a.re} * b.im + Wide{a.im} * b.re};
}

class PassRunner {
 public:
  PassRunner(const FftTables& tables, std::span<const Complex> in, std::span<Complex> out, OverflowCounter& meter)
      : tables_(tables),
        in_(in),
        out_(out),
        meter_(meter),
        n_(static_cast<int>(in.size())),
        one_(tables.fraction_bits()) {}

  void operator()(const IdlePass&) { std::copy(in_.begin(), in_.end(), out_.begin()); }

  void operator()(const ButterflyPass& pass) {
    const int stride = n_ / pass.radix;
    for (int j = 0; j < stride; ++j) {
      const int k = j % pass.span;
      const int root_step = k * (stride / pass.span);
      const int first_output = (j - k) * pass.radix + k;
      if (pass.radix == 2) {
        const Exact even = shifted(in_[j], one_);
        const Exact odd = times(in_[j + stride], root(pass, root_step));
        put(first_output, even + odd, one_ + pass.shift);
        put(first_output + pass.span, even - odd, one_ + pass.shift);
      } else {
        odd_butterfly(pass, j, root_step, first_output);
      }
    }
  }

  void operator()(const FoldPass& pass) {
    const Exact first{Wide{in_[0].re} + in_[0].im, Wide{in_[0].re} - in_[0].im};
    put(0, first, pass.shift + (pass.inverse ? 1 : 0));
    for (int k = 1; 2 * k <= n_; ++k) {
      const Complex a = in_[k];
      const Complex b = conjugate(in_[n_ - k]);
      const Exact t = times({a.re - b.re, a.im - b.im}, conjugate_if(pass.inverse, tables_.folds[k]));
      const Exact upper = shifted(a, one_) - t;
      put(n_ - k, {upper.re, -upper.im}, one_ + pass.shift);
      put(k, shifted(b, one_) + t, one_ + pass.shift);
    }
  }

  void operator()(const GainPass& pass) {
    for (int k = 0; k < n_; ++k) put(k, times(in_[k], {pass.gains[k], 0}), pass.shift);
  }

  void operator()(const MirrorPass& pass) {
    for (int k = 0; k < n_; ++k) {
      put(k, times(in_[k], pass.direct[k]) + times(conjugate(in_[(n_ - k) % n_]), pass.mirrored[k]), pass.shift);
    }
  }

 private:
  Complex root(const ButterflyPass& pass, int index) const { return conjugate_if(pass.inverse, tables_.roots[index]); }

  void put(int index, const Exact& value, int shift) {
    out_[index] = {meter_.wrap(round_shift_even(value.re, shift)), meter_.wrap(round_shift_even(value.im, shift))};
  }

  void odd_butterfly(const ButterflyPass& pass, int j, int root_step, int first_output) {
    const int radix = pass.radix;
    const int stride = n_ / radix;
    std::array<Exact, 5> x;
    for (int q = 1; q < radix; ++q) {
      const Exact turned = times(in_[j + q * stride], root(pass, q * root_step));
      x[q] = {round_shift_even(turned.re, one_), round_shift_even(turned.im, one_)};
    }
    for (int m = 0; 2 * m < radix; ++m) {
      Exact cosines = shifted(in_[j], one_);
      Exact sines;
      for (int q = 1; 2 * q < radix; ++q) {
        const Complex w = root(pass, q * m % radix * stride);
        const Exact sum = x[q] + x[radix - q];
        const Exact difference = x[q] - x[radix - q];
        cosines = cosines + Exact{sum.re * w.re, sum.im * w.re};
        sines = sines + Exact{-difference.im * w.im, difference.re * w.im};
      }
      put(first_output + m * pass.span, cosines + sines, one_ + pass.shift);
      if (m != 0) put(first_output + (radix - m) * pass.span, cosines - sines, one_ + pass.shift);
    }
  }

  const FftTables& tables_;
  std::span<const Complex> in_;
  std::span<Complex> out_;
  OverflowCounter& meter_;
  int n_;
  int one_;  ///< The roots' fraction bits: a shift by this multiplies by 1.
};

}  // namespace

void run_pass(const FftPass& pass, const FftTables& tables, std::span<const Complex> in, std::span<Complex> out,
              OverflowCounter& meter) {
  std::visit(PassRunner(tables, in, out, meter), pass);
}

std::int64_t pass_multiplies(const FftPass& pass, int length) {
  if (const auto* butterfly = std::get_if<ButterflyPass>(&pass)) {
    const int others = butterfly->radix - 1;
    return std::int64_t{length / butterfly->radix} * (4 * others + (others > 1 ? others * others : 0));
  }
  if (std::holds_alternative<FoldPass>(pass)) return std::int64_t{4} * (length / 2);
  if (std::holds_alternative<GainPass>(pass)) return std::int64_t{2} * length;
  return std::holds_alternative<MirrorPass>(pass) ? std::int64_t{8} * length : 0;
}

}  // namespace farsim
