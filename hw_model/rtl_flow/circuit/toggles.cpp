#include "circuit/toggles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace farsim {

void ToggleCoverage::add(const ToggleCoverage& other) {
  bits += other.bits;
  toggled += other.toggled;
  missed.insert(missed.end(), other.missed.begin(), other.missed.end());
}

double ToggleCoverage::percent() const {
  return bits == 0 ? 0 : 100 * static_cast<double>(toggled) / static_cast<double>(bits);
}

ToggleWatcher::ToggleWatcher(std::vector<VerilatedSignal> signals) : signals_(std::move(signals)) {
  for (std::size_t index = 0; index < signals_.size(); ++index) {
    const Port whole(signals_[index].data, signals_[index].bits);
    for (int bit = 0; bit < whole.bits(); bit += 64) {
      const Port value = whole.slice(bit, std::min(64, whole.bits() - bit));
      const std::uint64_t all = ~std::uint64_t{0} >> (64 - value.bits());
      unfinished_.push_back({value, index, bit, value.get(), all, all});
    }
  }
}

void ToggleWatcher::sample() {
  bool some_finished = false;
  const auto is_finished = [](const Slice& slice) { return (slice.yet_to_rise | slice.yet_to_fall) == 0; };
  for (Slice& slice : unfinished_) {
    const std::uint64_t now = slice.value.get();
    slice.yet_to_rise &= slice.last | ~now;
    slice.yet_to_fall &= ~slice.last | now;
    slice.last = now;
    some_finished |= is_finished(slice);
  }
  if (some_finished) std::erase_if(unfinished_, is_finished);
}

ToggleCoverage ToggleWatcher::coverage() const {
  ToggleCoverage coverage;
  for (const VerilatedSignal& signal : signals_) coverage.bits += signal.bits;
  coverage.toggled = coverage.bits;
  for (const Slice& slice : unfinished_) {
    const std::uint64_t missed = slice.yet_to_rise | slice.yet_to_fall;
    coverage.toggled -= std::popcount(missed);
    for (int bit = 0; bit < 64; ++bit) {
      const int run = std::countr_one(missed >> bit);
      if (run == 0) continue;
      const int low = slice.first_bit + bit;
      coverage.missed.push_back(fmt::format("{}[{}:{}]", signals_[slice.signal].name, low + run - 1, low));
      bit += run;
    }
  }
  return coverage;
}

}  // namespace farsim
