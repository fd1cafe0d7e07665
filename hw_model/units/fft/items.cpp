#include "units/fft/items.hpp"

namespace farsim {
namespace {

constexpr int kZero = FftItem::kZero;
constexpr int kUnused = FftItem::kUnused;

struct ItemLister {
  const FftTables& tables;
  int n;
  int in;
  int out;
  std::map<FftOp, std::vector<FftItem>>& items;

  FftItem& add(FftOp op, bool inverse, int shift) {
    FftItem& item = items[op].emplace_back();
    item.inverse = inverse;
    item.shift = shift;
    return item;
  }

  void operator()(const IdlePass&) {}

  void operator()(const ButterflyPass& pass) {
    const int stride = n / pass.radix;
    for (int j = 0; j < stride; ++j) {
      const int k = j % pass.span;
      const int root = k * (stride / pass.span);
      const int first_output = out + (j - k) * pass.radix + k;
      if (pass.radix == 2) {
        FftItem& item = add(FftOp::radix2, pass.inverse, pass.shift);
        item.steps[0] = {{in + j, in + j + stride, kUnused}, tables.roots[root]};
        item.first = first_output;
        item.second = first_output + pass.span;
      } else {
        if (pass.span > 1) add_twiddles(pass, in + j, root);
        add_odd_butterfly(pass, in + j, first_output);
      }
    }
  }

  void add_twiddles(const ButterflyPass& pass, int first_input, int root) {
    for (int q = 1; q < pass.radix; ++q) {
      FftItem& item = add(FftOp::twiddle, pass.inverse, 0);
      item.first = first_input + q * (n / pass.radix);
      item.steps[0] = {{kUnused, item.first, kUnused}, tables.roots[static_cast<std::size_t>(q) * root]};
    }
  }

  void add_odd_butterfly(const ButterflyPass& pass, int first_input, int first_output) {
    const int radix = pass.radix;
    const int stride = n / radix;
    for (int m = 1; 2 * m < radix; ++m) {
      FftItem& item = add(radix == 3 ? FftOp::radix3 : FftOp::radix5, pass.inverse, pass.shift);
      for (int q = 1; 2 * q < radix; ++q) {
        item.steps[q - 1] = {{first_input, first_input + q * stride, first_input + (radix - q) * stride},
                             tables.roots[static_cast<std::size_t>(q * m % radix) * stride]};
      }
      item.first = first_output + m * pass.span;
      item.second = first_output + (radix - m) * pass.span;
      item.total = m == 1 ? first_output : kUnused;
    }
  }

  void operator()(const FoldPass& pass) {
    // With x1 = 0 and w = -i, a fold gives conj(x2) (1 + i), which is (re + im, re - im).
    FftItem& reals = add(FftOp::fold, false, pass.shift + (pass.inverse ? 1 : 0));
    reals.steps[0] = {{kUnused, kZero, in}, {0, -(Word{1} << tables.fraction_bits())}};
    reals.first = out;
    for (int k = 1; 2 * k <= n; ++k) {
      FftItem& item = add(FftOp::fold, pass.inverse, pass.shift);
      item.steps[0] = {{kUnused, in + k, in + n - k}, tables.folds[k]};
      item.first = out + k;
      item.second = out + n - k;
    }
  }

  void operator()(const GainPass& pass) {
    for (int k = 0; k < n; k += 2) {
      const bool pair = k + 1 < n;
      FftItem& item = add(FftOp::gain, false, pass.shift);
      item.steps[0] = {{kUnused, in + k, pair ? in + k + 1 : kUnused}, {pass.gains[k], pair ? pass.gains[k + 1] : 0}};
      item.first = out + k;
      item.second = pair ? out + k + 1 : kUnused;
    }
  }

  void operator()(const MirrorPass& pass) {
    for (int k = 0; k < n; ++k) {
      FftItem& item = add(FftOp::mirror, false, pass.shift);
      item.steps[0] = {{kUnused, in + k, kUnused}, pass.direct[k]};
      item.steps[1] = {{kUnused, kUnused, in + (n - k) % n}, pass.mirrored[k]};
      item.first = out + k;
    }
  }
};

}  // namespace

void list_items(const FftPass& pass, const FftTables& tables, int length, int in, int out,
                std::map<FftOp, std::vector<FftItem>>& items) {
  std::visit(ItemLister{tables, length, in, out, items}, pass);
}

}  // namespace farsim
