#include "cosim/fft_sweeps.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace farsim {

namespace {

/// An item overflows if one of its outputs does.
void mark_overflows(FftSweep& sweep, const std::vector<std::optional<bool>>& by_place) {
  int total = FftItem::kUnused;
  for (const FftItem& item : sweep.items) {
    std::optional<bool>& overflows = sweep.overflows.emplace_back(false);
    if (sweep.op == FftOp::twiddle) continue;
    // Both items of a butterfly of five give its total, though only the first stores it.
    if (item.total != FftItem::kUnused) total = item.total;
    for (const int place : {item.first, item.second, total}) {
      if (place != FftItem::kUnused && overflows != true && by_place[place] != false) overflows = by_place[place];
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
    list_items(own, kernel_->tables, kernel_->length, line.now, line.next, items);
    run_golden(own, line);
    if (!std::holds_alternative<IdlePass>(own)) std::swap(line.now, line.next);
  }
  const std::size_t first = sweeps.size();
  if (auto twiddles = items.extract(FftOp::twiddle)) {
    sweeps.push_back({FftOp::twiddle, !sweeps.empty(), std::move(twiddles.mapped())});
  }
  bool waits = !sweeps.empty();
  for (auto& [op, list] : items) sweeps.push_back({op, std::exchange(waits, false), std::move(list)});
  for (FftSweep& sweep : std::span(sweeps).subspan(first)) mark_overflows(sweep, overflows_);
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
