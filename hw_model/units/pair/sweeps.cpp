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

Matcher::Matcher(const NodeMemory& memory, const PairConfig& config)
    : frame_(*memory.whole->atoms->frame),
      own_(*memory.lists),
      row_(config.match_units),
      takes_second_cycle_(config.forces_per_cycle == 1) {
  for (const Image& image : own_.images) {
    const std::int32_t atom = own_.held[image.slot];
    const Record& record = memory.has_data ? memory.positions[image.slot] : frame_.atoms[atom];
    const Separation& at = positions_.emplace_back(image.position(record, frame_.period()));
    for (int axis : kAxes) coarse_[axis].push_back(frame_.kernel->coarse(at[axis]));
    van_der_waals_.push_back(memory.whole->atoms->has_van_der_waals[atom] ? 1 : 0);
  }
}

Cycles Matcher::run(const PairSweep& sweep) {
  // First all tests, and then their places: both loops are free of branches.
  const std::uint32_t candidates = sweep.end - sweep.first;
  passed_.resize(candidates);
  const Int3 at{coarse_[0][sweep.streamed], coarse_[1][sweep.streamed], coarse_[2][sweep.streamed]};
  const std::int32_t* x = coarse_[0].data() + sweep.first;
  const std::int32_t* y = coarse_[1].data() + sweep.first;
  const std::int32_t* z = coarse_[2].data() + sweep.first;
  std::uint32_t* passed = passed_.data();
  for (std::size_t i = 0; i < candidates; ++i) passed[i] = may_match(at[0] - x[i], at[1] - y[i], at[2] - z[i]) ? 1 : 0;
  std::uint32_t count = 0;
  std::uint32_t idle_rows = 0;
  for (std::uint32_t row = 0; row < candidates; row += row_) {
    const std::uint32_t before = count;
    for (std::uint32_t i = row; i < std::min(row + row_, candidates); ++i) {
      const std::uint32_t has_passed = passed[i];
      passed[count] = sweep.first + i;
      count += has_passed;
    }
    idle_rows += count == before ? 1 : 0;
  }

  Cycles cycles = idle_rows + count;
  const Word cutoff = frame_.kernel->cutoff();
  matches_.resize(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    Match& match = matches_[i];
    match.stored = passed[i];
    match.d = positions_[sweep.streamed] - positions_[match.stored];
    const Word squared = squared_length(match.d);
    match.is_within_cutoff = squared < cutoff * cutoff;
    match.is_excluded = squared <= frame_.exclusions.longest_squared &&
                        frame_.exclusions.excludes(atom_of(sweep.streamed), atom_of(match.stored), match.d);
    cycles += takes_second_cycle_ && has_van_der_waals(sweep.streamed, match.stored) ? 1 : 0;
  }
  return cycles;
}

}  // namespace farsim
