#include "cosim/pair_case.hpp"

namespace farsim {
namespace {

/// Most shifts leave some bits of a product in the force's word, and the rest cover all that a table may have.
PairCubic random_cubic(Testbench& bench, int bits) {
  Random& random = bench.random;
  PairCubic cubic;
  cubic.shift = random.between(0, 3) == 0 ? random.between(-63, 63) : random.between(0, bits + 4);
  Word room = largest_word(bits);
  for (int i = 0, first = random.between(0, 3); i < 4; ++i) {
    Word& coefficient = cubic.coefficients[(first + i) % 4];
    coefficient = bench.random_word(bits) % (room + 1);
    room -= std::abs(coefficient);
  }
  return cubic;
}

}  // namespace

PairCase::PairCase(Testbench& bench) : kernel(std::make_shared<PairKernel>()), bench_(bench) {
  const int bits = kernel->pair_bits = bench.config.precision.pair_bits;
  for (int piece = 0; piece < 2 * PairKernel::kPieces; ++piece)
    kernel->pieces.push_back({random_cubic(bench, bits), random_cubic(bench, bits)});
}

PairCase::Member PairCase::near(const Separation& centre, Word reach) {
  Member member{centre, bench_.random_word(kernel->charge_bits()), bench_.random.between(0, 1) == 0};
  for (int axis : kAxes) member.at[axis] += static_cast<Word>(bench_.random.bits() % (2 * reach + 1)) - reach;
  return member;
}

std::uint32_t PairCase::add_subbox(const std::vector<Member>& members) {
  const auto first = static_cast<std::uint32_t>(atoms_.size());
  Subbox subbox{first, first, members.front().at, members.front().at};
  for (const Member& member : members) {
    own_.held.push_back(static_cast<std::int32_t>(subbox.end++));
    own_.images.push_back({own_.held.back(), {}});
    atoms_.push_back({member.at[0], member.at[1], member.at[2], member.charge});
    van_der_waals_.push_back(member.has_van_der_waals);
    for (int axis : kAxes) {
      subbox.low[axis] = std::min(subbox.low[axis], member.at[axis]);
      subbox.high[axis] = std::max(subbox.high[axis], member.at[axis]);
    }
  }
  own_.subboxes.push_back(subbox);
  return static_cast<std::uint32_t>(own_.subboxes.size() - 1);
}

NodeMemory PairCase::memory() {
  std::vector<AtomPair> excluded;
  for (const std::int32_t atom : own_.held) {
    for (std::int32_t other = 0; other < atom; ++other) {
      if (bench_.random.between(0, 15) < excluded_in_16) excluded.push_back({other, atom});
    }
  }
  const Word cutoff = kernel->cutoff();
  const Separation period{64 * cutoff, 64 * cutoff, 64 * cutoff};
  own_.tiles = {tiles};
  program_.atoms = std::make_shared<AtomLists>(
      AtomLists{std::make_shared<NearFrame>(NearFrame{
                    kernel, atoms_, {partners_by_atom(excluded, atoms_.size()), period, cutoff * cutoff - 1}}),
                van_der_waals_,
                2 * cutoff,
                {own_}});

  NodeMemory memory;
  memory.whole = &program_;
  memory.has_data = true;
  memory.lists = &program_.atoms->nodes.front();
  memory.positions = atoms_;
  memory.forces.resize(atoms_.size());
  return memory;
}

}  // namespace farsim
