#include "node/message_table.hpp"

#include <boost/container_hash/hash.hpp>
#include <limits>
#include <unordered_map>
#include <utility>

#include "core/errors.hpp"
#include "memory/banks.hpp"

namespace farsim {
namespace {

/// Lists the distinct shapes of a program's messages.
class ShapeFinder {
 public:
  ShapeFinder(const Program& program, const MachineConfig& machine, int banks, std::vector<MessageShape>& shapes)
      : program_(program),
        link_(machine.link),
        clock_(machine.clock_ghz),
        banks_(banks),
        shapes_(shapes),
        sizes_(program.buffers.size() * program.nodes.size()) {
    for (NodeId node = 0; node < std::ssize(program.nodes); ++node) {
      for (std::size_t id = 0; id < program.buffers.size(); ++id) {
        if (program.buffers[id].holds == Buffer::Holds::grid) box_size(node, id) = program.nodes[node].boxes[id].size;
      }
    }
  }

  /// Gives a node's messages their shapes. `like` are those of another node with this code, if there is one.
  void find(NodeId source, MessageHeader* own, const MessageHeader* like) {
    const Torus& torus = program_.torus;
    const Int3 place = torus.place_of(source);
    const std::vector<RelativeMessage>& messages = program_.nodes[source].code->messages;
    for (std::uint32_t i = 0; i < messages.size(); ++i) {
      const RelativeMessage& sent = messages[i];
      // The boxes along a ring hardly differ, so the next node's stands for all that a multicast reaches.
      const Route& route = sent.message.route;
      const NodeId receiver = route.is_multicast() ? torus.neighbour(source, route.axis, route.up > 0 ? 1 : -1)
                                                   : torus.node_at(sent.receiver_from(torus, place));
      const Int3& from = box_size(source, sent.message.from);
      const Int3& to = box_size(receiver, sent.message.to);
      const bool is_alike = like != nullptr && !sent.passes_some && boxes_[like[i].shape].first == from &&
                            boxes_[like[i].shape].second == to;
      own[i].shape =
          is_alike ? like[i].shape : look_up(PlacedMessages(program_, source)[i], from, to, !sent.passes_some);
    }
  }

 private:
  using Key = std::array<int, 17>;

  Int3& box_size(NodeId node, std::size_t buffer) { return sizes_[buffer * program_.nodes.size() + node]; }

  std::uint32_t look_up(const Message& message, const Int3& from, const Int3& to, bool all_take) {
    const Route& route = message.route;
    const Int3& part = message.part.size;
    const Key key{part[0],
                  part[1],
                  part[2],
                  from[0],
                  from[1],
                  from[2],
                  to[0],
                  to[1],
                  to[2],
                  message.from,
                  message.to,
                  message.counter,
                  message.stage,
                  static_cast<int>(message.mode),
                  message.counts_by_hops ? 1 : 0,
                  all_take ? -1 : route.axis,
                  all_take ? 0 : message.part.origin[route.axis]};
    const auto [entry, is_new] = known_.try_emplace(key, shapes_.size());
    if (is_new) {
      boxes_.emplace_back(from, to);
      shapes_.push_back(shape_of(message, from, to, all_take));
    }
    return entry->second;
  }

  MessageShape shape_of(const Message& message, const Int3& from, const Int3& to, bool all_take) {
    const Buffer& goal = program_.buffers[message.to];
    const bool is_total = goal.holds == Buffer::Holds::grid && product(goal.size) == 1;
    return {.format = {link_, message.words(), program_.buffers[message.from].bits},
            .read_time = packet_time(message, program_.buffers[message.from], from),
            .write_time = packet_time(message, goal, to),
            .counter = message.counter,
            .stage = message.stage,
            .counts_by_hops = message.counts_by_hops,
            .takes_read_port = message.mode == WriteMode::accumulate && !is_total,
            .is_taken_by_all = all_take,
            .is_round = program_.stages[message.stage].phase == Phase::grid,
            .sample = message};
  }

  /// The mean time of one of the message's packets at the port of a box.
  Time packet_time(const Message& message, const Buffer& buffer, const Int3& box) const {
    const WordPacking packing(link_, buffer.bits);
    if (buffer.holds != Buffer::Holds::grid) {
      // A record's words lie side by side, and a list keeps those of one packet apart in the banks.
      const auto records = static_cast<int>(std::min(message.words(), packing.words_per_packet()));
      return clock_.time_of(ceil_div(records * ceil_div(buffer.bits, program_.buffers.front().bits),
                                     banks_ * static_cast<int>(packing.packets_per_word())));
    }
    const Cycles packets = std::max(1U, packing.packets_for(message.words()));
    const Cycles turns = message_turns(message.part.size, padded_strides(box, buffer.traversal),
                                       static_cast<int>(packing.words_per_packet()), banks_);
    return clock_.time_of(std::max(turns, packets)) / packets;
  }

  const Program& program_;
  const LinkConfig& link_;
  Clock clock_;
  int banks_;
  std::vector<MessageShape>& shapes_;
  std::vector<Int3> sizes_;                   ///< Of the grids' boxes: by buffer, then by node.
  std::vector<std::pair<Int3, Int3>> boxes_;  ///< As shapes_: the sizes at the sender and the receiver.
  std::unordered_map<Key, std::uint32_t, boost::hash<Key>> known_;
};

}  // namespace

void MessageTable::load(const Program& program, const MachineConfig& machine, int banks) {
  first_tags_.clear();
  std::size_t tags = 0;
  for (const NodeProgram& node : program.nodes) {
    first_tags_.push_back(static_cast<std::uint32_t>(tags));
    tags += node.code->messages.size();
  }
  if (tags >= std::numeric_limits<std::uint32_t>::max())
    throw InfeasibleError("the program has more than 2^32 messages: use a smaller machine.torus");

  shapes_.clear();
  headers_.assign(tags, {});
  sender_waits_.resize(tags);
  ShapeFinder finder(program, machine, banks, shapes_);
  std::unordered_map<const NodeCode*, const MessageHeader*> latest;
  for (NodeId source = 0; source < std::ssize(program.nodes); ++source) {
    MessageHeader* const own = headers_.data() + first_tags_[source];
    finder.find(source, own, std::exchange(latest[program.nodes[source].code.get()], own));
  }
}

void MessageTable::throw_stray() {
  throw CheckError("a message passed its target of packets: one was doubled or misrouted");
}

}  // namespace farsim
