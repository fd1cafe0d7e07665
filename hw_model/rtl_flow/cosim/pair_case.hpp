#pragma once

#include "cosim/testbench.hpp"
#include "program/atom_lists.hpp"

namespace farsim {

/// A node with one pair task, made up for a trial: a random table, and subboxes that the trial adds.
class PairCase {
 public:
  struct Member {
    Separation at;
    Word charge = 0;
    bool has_van_der_waals = false;
  };

  explicit PairCase(Testbench& bench);

  std::shared_ptr<PairKernel> kernel;
  std::vector<Tile> tiles;
  int excluded_in_16 = 2;  ///< Of the pairs of atoms.

  /// An atom at most that far from `centre` along each axis, with a random charge.
  Member near(const Separation& centre, Word reach);
  /// Returns its number, for the tiles.
  std::uint32_t add_subbox(const std::vector<Member>& members);
  /// It is valid as long as this case is, and until the next call.
  NodeMemory memory();

 private:
  Testbench& bench_;
  std::vector<Record> atoms_;
  std::vector<bool> van_der_waals_;
  NodeAtoms own_;
  Program program_;
};

}  // namespace farsim
