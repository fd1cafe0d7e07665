#pragma once

#include <vector>

#include "runtime/program_builder.hpp"

namespace farsim {

/// The unicasts that move a grid from one distribution to another: a message for each overlap of two boxes.
/// One of the two must cover each point once. The other's boxes may overlap, and wrap round the grid.
class Exchange {
 public:
  enum class Owners { send, receive };

  /// `owners` says which side covers each point once. Receiving owners add up what they get.
  Exchange(const ProgramBuilder& builder, BufferId from, const Operand& to, Owners owners, bool in_grid_phase);

  /// Adds a stage in which each node that holds part of the source does the operation, and then sends its messages,
  /// those with the longest way first.
  void add_stage(ProgramBuilder& builder, std::string label, const Operation& operation, CounterRange waits) const;

 private:
  struct Piece {
    NodeId destination;
    int hops;
    Box part;
  };

  Message pattern_;
  std::vector<std::vector<Piece>> pieces_;  ///< By sender.
};

}  // namespace farsim
