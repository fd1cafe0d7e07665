#include "cosim/fft_sweeps.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace farsim {
namespace {

constexpr int kZero = 0;  ///< The place of a word that stays zero.
constexpr int kUnused = FftItem::kUnused;

/// Lists the items of one pass over one line, which starts at `in` and goes to `out`.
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

/// An item overflows if one of its outputs does.
void mark_overflows(FftOp op, std::vector<FftItem>& items, const std::vector<std::optional<bool>>& by_place) {
  int total = kUnused;
  for (FftItem& item : items) {
    item.overflows = false;
    if (op == FftOp::twiddle) continue;
    // Both items of a butterfly of five give its total, though only the first stores it.
    if (item.total != kUnused) total = item.total;
    for (const int place : {item.first, item.second, total}) {
      if (place != kUnused && item.overflows != true && by_place[place] != false) item.overflows = by_place[place];
    }
  }
}

}  // namespace

LineStore::LineStore(const TransformOp& operation, NodeMemory& memory)
    : words(1), kernel_(&memory.kernels->transforms[operation.kernel]), output_(&memory.buffers[operation.output]) {
  const int n = kernel_->length;
  for_each_point(kernel_->lines_in(memory.box_of(operation.output)), [&](const Int3& place) {
    const auto start = static_cast<int>(words.size());
    lines_.push_back({place, start, start + n});
    words.resize(start + 2 * n);
    read_line(*kernel_, place, memory.buffers[operation.input], std::span(words).subspan(start, n));
    lines_.back().golden.assign(words.begin() + start, words.begin() + start + n);
  });
  overflows_.resize(words.size());
  for (std::size_t pass = 0; pass < kernel_->pass_lists.front().size(); ++pass) add_pass(pass);
}

void LineStore::add_pass(std::size_t pass) {
  std::map<FftOp, std::vector<FftItem>> items;
  for (Line& line : lines_) {
    const FftPass& own = kernel_->passes_of(line.place)[pass];
    std::visit(ItemLister{kernel_->tables, kernel_->length, line.now, line.next, items}, own);
    run_golden(own, line);
    if (!std::holds_alternative<IdlePass>(own)) std::swap(line.now, line.next);
  }
  for (auto& [op, list] : items) mark_overflows(op, list, overflows_);
  if (auto twiddles = items.extract(FftOp::twiddle)) {
    sweeps.push_back({FftOp::twiddle, !sweeps.empty(), std::move(twiddles.mapped())});
  }
  bool waits = !sweeps.empty();
  for (auto& [op, list] : items) sweeps.push_back({op, std::exchange(waits, false), std::move(list)});
}

/// A word overflows if wider words give another. If even those overflow, equal words prove nothing.
void LineStore::run_golden(const FftPass& pass, Line& line) {
  std::vector<Complex> wrapped(line.golden.size());
  std::vector<Complex> wide(line.golden.size());
  OverflowCounter meter(kernel_->grid_bits);
  OverflowCounter wide_meter(64);
  run_pass(pass, kernel_->tables, line.golden, wrapped, meter);
  run_pass(pass, kernel_->tables, line.golden, wide, wide_meter);
  for (std::size_t k = 0; k < wide.size(); ++k) {
    const bool differs = wide[k] != wrapped[k];
    overflows_[line.next + k] = differs || wide_meter.overflows() == 0 ? std::optional(differs) : std::nullopt;
  }
  line.golden = std::move(wrapped);
}

bool LineStore::has_golden_words() const {
  return std::ranges::all_of(lines_, [&](const Line& line) {
    return std::equal(line.golden.begin(), line.golden.end(), words.begin() + line.now);
  });
}

int LineStore::source_of(std::size_t index) const {
  Subgrid places(output_->period(), output_->box(), 32);
  for (const Line& line : lines_) {
    std::vector<Complex> own;
    for (int place = line.now; place < line.now + kernel_->length; ++place) own.push_back({place, place});
    write_line(*kernel_, line.place, own, places);
  }
  return static_cast<int>(places.words()[index]);
}

void LineStore::finish() const {
  for (const Line& line : lines_) {
    write_line(*kernel_, line.place, std::span(words).subspan(line.now, kernel_->length), *output_);
  }
}

}  // namespace farsim
