#include "runtime/exchange.hpp"

#include <algorithm>

namespace farsim {
namespace {

/// Finds the owners of a box without looking at every node: the owners' faces cut the grid into tiles.
class OwnerMap {
 public:
  OwnerMap(const ProgramBuilder& builder, BufferId buffer)
      : builder_(builder), buffer_(buffer), period_(builder.buffer(buffer).size) {
    for (int axis : kAxes) {
      std::vector<int>& tile_at = tile_at_[axis];
      tile_at.resize(period_[axis]);
      for (NodeId node = 0; node < builder.torus().nodes(); ++node) {
        if (!box(node).empty() && box(node).origin[axis] > 0) tile_at[box(node).origin[axis]] = 1;
      }
      for (int point = 1; point < period_[axis]; ++point) tile_at[point] += tile_at[point - 1];
      tiles_[axis] = tile_at.back() + 1;
    }
    owners_.resize(product(tiles_));
    for (NodeId node = 0; node < builder.torus().nodes(); ++node) {
      if (box(node).empty()) continue;
      for_each_point(tiles_of(box(node)), [&](const Int3& tile) { owners_[flat_index(tile, tiles_)] = node; });
    }
  }

  /// Calls visit(owner, part) for parts that together make up the box.
  template <class Visit>
  void split(const Box& box, Visit visit) const {
    if (box.empty()) return;
    std::array<std::array<Interval, 2>, 3> halves;
    Int3 counts;
    for (int axis : kAxes) {
      const int first = wrap_index(box.origin[axis], period_[axis]);
      const int before_end = std::min(box.size[axis], period_[axis] - first);
      halves[axis] = {Interval{first, before_end}, Interval{0, box.size[axis] - before_end}};
      counts[axis] = before_end < box.size[axis] ? 2 : 1;
    }
    for_each_point(Box{{}, counts}, [&](const Int3& half) {
      split_unwrapped(box_of(halves[0][half[0]], halves[1][half[1]], halves[2][half[2]]), visit);
    });
  }

 private:
  const Box& box(NodeId node) const { return builder_.box(node, buffer_); }

  Box tiles_of(const Box& points) const {
    Box tiles;
    for (int axis : kAxes) {
      tiles.origin[axis] = tile_at_[axis][points.origin[axis]];
      tiles.size[axis] = tile_at_[axis][points.end(axis) - 1] - tiles.origin[axis] + 1;
    }
    return tiles;
  }

  template <class Visit>
  void split_unwrapped(const Box& whole, Visit& visit) const {
    for_each_point(tiles_of(whole), [&](const Int3& tile) {
      const NodeId owner = owners_[flat_index(tile, tiles_)];
      Box part;
      for (int axis : kAxes) {
        part.origin[axis] = std::max(whole.origin[axis], box(owner).origin[axis]);
        part.size[axis] = std::min(whole.end(axis), box(owner).end(axis)) - part.origin[axis];
      }
      if (tiles_of(part).origin == tile) visit(owner, part);  // Once, however many tiles the owner has.
    });
  }

  const ProgramBuilder& builder_;
  BufferId buffer_;
  Int3 period_;
  Triple<std::vector<int>> tile_at_;
  Int3 tiles_;
  std::vector<NodeId> owners_;
};

}  // namespace

Exchange::Exchange(const ProgramBuilder& builder, Stage stage, BufferId from, const CountedBuffer& to, Owners owners,
                   WriteMode mode)
    : stage_(std::move(stage)), pieces_(builder.torus().nodes()) {
  const bool owners_send = owners == Owners::send;
  pattern_.from = from;
  pattern_.to = to.buffer;
  pattern_.counter = to.ready.first;
  pattern_.mode = mode;

  const OwnerMap map(builder, owners_send ? from : to.buffer);
  for (NodeId node = 0; node < builder.torus().nodes(); ++node) {
    map.split(builder.box(node, owners_send ? to.buffer : from), [&](NodeId owner, const Box& part) {
      pieces_[owners_send ? owner : node].push_back(
          {owners_send ? node : owner, builder.torus().distance(node, owner), part});
    });
  }
  for (std::vector<Piece>& pieces : pieces_) {
    std::stable_sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) { return a.hops > b.hops; });
  }
}

void Exchange::add(ProgramBuilder& builder, CounterRange waits) const {
  builder.add_stage(stage_, pattern_.from, ForwardOp{}, waits,
                    [&](NodeId node, Task&) { add_messages(builder, node, false); });
}

void Exchange::add_after(ProgramBuilder& builder, Stage stage, const Operation& operation, CounterRange waits) const {
  builder.add_stage(std::move(stage), pattern_.from, operation, waits,
                    [&](NodeId node, Task&) { add_messages(builder, node, true); });
  builder.begin_stage(stage_);
}

void Exchange::add_messages(ProgramBuilder& builder, NodeId node, bool in_next_stage) const {
  Message message = pattern_;
  for (const Piece& piece : pieces_[node]) {
    message.part = piece.part;
    message.route = Route::to(piece.destination);
    builder.add_message(node, message, in_next_stage);
  }
}

}  // namespace farsim
