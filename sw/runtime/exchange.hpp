#pragma once

#include <vector>

#include "runtime/program_builder.hpp"

namespace farsim {

/// The unicasts that move a grid from one distribution to another: a message for each overlap of two boxes.
/// One of the two must cover each point once. The other's boxes may overlap, and wrap round the grid.
class Exchange {
 public:
  enum class Owners { send, receive };

  /// `owners` says which side covers each point once.
  Exchange(const ProgramBuilder& builder, Stage stage, BufferId from, const CountedBuffer& to, Owners owners,
           WriteMode mode);

  /// Each node that holds part of the source waits, and then sends its messages, those with the longest way first.
  void add(ProgramBuilder& builder, CounterRange waits) const;
  /// Adds `stage`, whose tasks compute the source by `operation` and then send this exchange's messages.
  void add_after(ProgramBuilder& builder, Stage stage, const Operation& operation, CounterRange waits) const;

 private:
  struct Piece {
    NodeId destination;
    int hops;
    Box part;
  };

  void add_messages(ProgramBuilder& builder, NodeId node, bool in_next_stage) const;

  Stage stage_;
  Message pattern_;
  std::vector<std::vector<Piece>> pieces_;  ///< By sender.
};

}  // namespace farsim
