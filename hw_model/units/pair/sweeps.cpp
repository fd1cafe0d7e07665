#include "units/pair/sweeps.hpp"

namespace farsim {

void for_each_sweep(const PairOp& operation, const NodeMemory& memory,
                    const std::function<void(const PairSweep&)>& visit) {
  const AtomLists& all = *memory.whole->atoms;
  const NodeAtoms& own = *memory.lists;
  const auto reach = static_cast<double>(all.reach);
  for (const Tile& tile : own.tiles[operation.list]) {
    const Subbox& stored = own.subboxes[tile.stored];
    const Subbox& streamed = own.subboxes[tile.streamed];
    for (std::uint32_t index = streamed.first; index < streamed.end; ++index) {
      const Image& image = own.images[index];
      const Separation at = image.position(all.frame->atoms[own.held[image.slot]], all.frame->period());
      const PairSweep sweep{index, stored.first, tile.stored == tile.streamed ? index : stored.end};
      if (sweep.first < sweep.end && squared_gap(at, at, stored.low, stored.high) < reach * reach) visit(sweep);
    }
  }
}

/// A fixed count lets the compiler use vectors. The lists have that much room after their last image.
constexpr std::size_t kTestedAtOnce = 8;

Matcher::Matcher(const NodeMemory& memory, const PairConfig& config)
    : frame_(*memory.whole->atoms->frame),
      own_(*memory.lists),
      row_(config.match_units),
      takes_second_cycle_(config.forces_per_cycle == 1),
      positions_(own_.images.size()),
      van_der_waals_(own_.images.size()),
      passed_(own_.images.size() + kTestedAtOnce) {
  coarse_.fill(std::vector<std::int32_t>(passed_.size()));
  for (std::size_t index = 0; index < own_.images.size(); ++index) {
    const Image& image = own_.images[index];
    const std::int32_t atom = own_.held[image.slot];
    const Record& record = memory.has_data ? memory.positions[image.slot] : frame_.atoms[atom];
    positions_[index] = image.position(record, frame_.period());
    for (int axis : kAxes) coarse_[axis][index] = frame_.kernel->coarse(positions_[index][axis]);
    van_der_waals_[index] = memory.whole->atoms->has_van_der_waals[atom] ? 1 : 0;
  }
}

SweepCounts Matcher::count(const PairSweep& sweep) {
  // First all tests, and then their places: both loops are free of branches.
  const std::uint32_t candidates = sweep.end - sweep.first;
  const Int3 at{coarse_[0][sweep.streamed], coarse_[1][sweep.streamed], coarse_[2][sweep.streamed]};
  const std::int32_t* x = coarse_[0].data() + sweep.first;
  const std::int32_t* y = coarse_[1].data() + sweep.first;
  const std::int32_t* z = coarse_[2].data() + sweep.first;
  std::uint32_t* passed = passed_.data();
  for (std::size_t first = 0; first < candidates; first += kTestedAtOnce) {
    std::array<std::uint32_t, kTestedAtOnce> tests{};
    for (std::size_t i = 0; i < kTestedAtOnce; ++i)
      tests[i] = may_match(at[0] - x[first + i], at[1] - y[first + i], at[2] - z[first + i]) ? 1 : 0;
    std::ranges::copy(tests, passed + first);
  }
  std::uint32_t count = 0;
  int idle_rows = 0;
  for (std::uint32_t row = 0; row < candidates; row += row_) {
    const std::uint32_t before = count;
    for (std::uint32_t i = row, end = std::min(row + row_, candidates); i < end; ++i) {
      const std::uint32_t has_passed = passed[i];
      passed[count] = sweep.first + i;
      count += has_passed;
    }
    idle_rows += count == before ? 1 : 0;
  }
  matches_ = {passed, count};

  SweepCounts counts{.matches = static_cast<int>(count)};
  const Word cutoff = frame_.kernel->cutoff();
  const Separation from = positions_[sweep.streamed];
  for (const std::uint32_t stored : matches_) {
    counts.pairs += squared_length(from - positions_[stored]) < cutoff * cutoff ? 1 : 0;
    counts.van_der_waals += has_van_der_waals(sweep.streamed, stored) ? 1 : 0;
  }
  counts.cycles = idle_rows + counts.matches + (takes_second_cycle_ ? counts.van_der_waals : 0);
  return counts;
}

}  // namespace farsim
