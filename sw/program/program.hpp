#pragma once

// The contract between host and hardware: a dataflow program for each node. It holds no algorithm's name. The
// far part's holds no position, and so serves a whole simulation. That of whole steps serves until atoms migrate.

#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "fixed/kernel_set.hpp"
#include "program/operation.hpp"
#include "program/stage.hpp"
#include "program/torus.hpp"

namespace farsim {

/// An index into Program::counter_names. A counter has the same index in every node.
using CounterId = std::int32_t;
inline constexpr CounterId kNoCounter = -1;

/// How the units go through a buffer. A node pads its box so that this meets no conflict in the banks.
struct Traversal {
  int axis = -1;             ///< That of the lines which a solver takes side by side, if one does.
  bool in_pairs = false;     ///< Whether it takes them in complex words.
  bool by_stencils = false;  ///< Whether interpolation reads it.
};

/// A periodic grid of words, of which each node reserves one box. It starts as zeros.
///
/// A whole step also has buffers whose words are atoms' records. A node's box of one is a row, with a word for each
/// atom that it holds, and a message names its words by a list.
struct Buffer {
  /// Of `counts`, only the number of words is modelled.
  enum class Holds : std::uint8_t { grid, positions, forces, counts };

  std::string name;
  Int3 size;
  int bits = 0;
  Holds holds = Holds::grid;
  Traversal traversal{};
};

/// A counted write: part of a buffer goes to the same grid points of another, and a counter there counts its words.
///
/// - A unicast to the sender itself is a copy in its memory, and uses no network.
/// - A node on a multicast's path accepts it only if the node's box of `to` covers the part along the ring's axis.
struct Message {
  Box part;
  Route route;
  BufferId from = 0;
  BufferId to = 0;
  CounterId counter = kNoCounter;
  WriteMode mode = WriteMode::overwrite;
  bool counts_by_hops = false;  ///< If set, the receiver counts in `counter` plus the hops travelled.
  StageId stage = 0;
  std::uint32_t list = 0;  ///< For records: where its atoms start in the sender's NodeAtoms::sent.

  bool operator==(const Message&) const = default;
  std::uint32_t words() const { return static_cast<std::uint32_t>(part.points()); }
  CounterId counter_after(int hops) const { return counts_by_hops ? counter + hops : counter; }
  bool is_taken_by(const Box& box, const Int3& period) const {
    const int axis = route.axis;
    return !route.is_multicast() || box.size[axis] == period[axis] ||
           wrap_index(part.origin[axis] - box.origin[axis], period[axis]) + part.size[axis] <= box.size[axis];
  }
};

/// A run of consecutive counters.
struct CounterRange {
  CounterId first = 0;
  int count = 1;

  bool operator==(const CounterRange&) const = default;
};

/// One step of a node's program: it waits for its counters, occupies a unit, and then sends its messages.
struct Task {
  Operation operation;
  StageId stage = 0;
  CounterRange waits{0, 0};        ///< Each of these counters must reach its target.
  bool follows_previous = false;   ///< Whether it also waits for the task before it in the node's list.
  CounterId signals = kNoCounter;  ///< This counter gains one when the task ends.
  std::uint32_t first_message = 0;
  std::uint32_t messages = 0;

  bool operator==(const Task&) const = default;
};

/// A message as its sender sees it. Its part counts from the sender's box of `from`, and its route has no destination.
struct RelativeMessage {
  Message message;
  Triple<std::uint8_t> ahead;  ///< How far up each ring a unicast's receiver lies.
  bool passes_some = false;    ///< Whether a multicast has nodes on its way that do not take it.

  bool operator==(const RelativeMessage&) const = default;

  /// Takes the place out of `message`. `from` is the sender's box, and `steps` lead from its place to the receiver's.
  void count_from(const Torus& torus, const Box& from, const Int3& steps) {
    const Int3 up = torus.wrapped(steps);
    ahead = {static_cast<std::uint8_t>(up[0]), static_cast<std::uint8_t>(up[1]), static_cast<std::uint8_t>(up[2])};
    message.part.origin -= from.origin;
    message.route.destination = 0;
  }
  Int3 receiver_from(const Torus& torus, const Int3& sender) const {
    return torus.wrapped(sender + Int3{ahead[0], ahead[1], ahead[2]});
  }
};

/// A node's tasks and messages, which name no place. Nodes that differ only by a shift share one.
struct NodeCode {
  std::vector<Task> tasks;
  std::vector<RelativeMessage> messages;  ///< PlacedMessages puts them in their places.
};

struct NodeProgram {
  std::vector<Box> atom_cells;         ///< By mesh: where the node's atoms may be anchored.
  std::vector<Box> boxes;              ///< By BufferId.
  std::vector<std::uint32_t> targets;  ///< By CounterId. A target of zero is met from the start.
  std::shared_ptr<const NodeCode> code;

  const std::vector<Task>& tasks() const { return code->tasks; }
};

struct AtomLists;

struct Program {
  Torus torus{{1, 1, 1}};
  std::shared_ptr<const KernelSet> kernels;
  std::vector<Buffer> buffers;
  std::vector<std::string> counter_names;
  std::vector<Stage> stages;  ///< A task depends only on its own stage and earlier ones.
  std::vector<NodeProgram> nodes;
  std::shared_ptr<const AtomLists> atoms;  ///< Only for whole steps.
  /// Later stages unroll a loop over these, and so take no memory of their own.
  std::size_t stored_stages = std::numeric_limits<std::size_t>::max();
};

/// A node's messages, with their parts and receivers in place.
class PlacedMessages {
 public:
  PlacedMessages(const Program& program, NodeId node)
      : torus_(program.torus),
        place_(torus_.place_of(node)),
        boxes_(program.nodes[node].boxes),
        messages_(program.nodes[node].code->messages) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(messages_.size()); }

  Message operator[](std::uint32_t index) const {
    Message message;
    place(index, message);
    return message;
  }

  /// For a list, since a message that is changed and then copied stalls the processor.
  void place(std::uint32_t index, Message& message) const {
    const RelativeMessage& relative = messages_[index];
    message = relative.message;
    message.part.origin = relative.message.part.origin + boxes_[relative.message.from].origin;
    if (!relative.message.route.is_multicast())
      message.route.destination = torus_.node_at(relative.receiver_from(torus_, place_));
  }

  /// Calls visit(message) for those of one task.
  template <class Visit>
  void for_each_of(const Task& task, Visit visit) const {
    for (std::uint32_t i = 0; i < task.messages; ++i) visit((*this)[task.first_message + i]);
  }

 private:
  Torus torus_;
  Int3 place_;
  std::span<const Box> boxes_;
  std::span<const RelativeMessage> messages_;
};

inline bool is_taken_by(const Program& program, NodeId node, const Message& message) {
  return !message.route.is_multicast() ||
         message.is_taken_by(program.nodes[node].boxes[message.to], program.buffers[message.to].size);
}

/// Calls visit(node, counter, hops) for each node that takes a message from `source`.
template <class Visit>
void for_each_receiver(const Program& program, NodeId source, const Message& message, Visit visit) {
  for_each_destination(program.torus, source, message.route, [&](NodeId node, int hops) {
    if (is_taken_by(program, node, message)) visit(node, message.counter_after(hops), hops);
  });
}

}  // namespace farsim
