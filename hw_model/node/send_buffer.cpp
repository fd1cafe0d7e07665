#include "node/send_buffer.hpp"

#include <boost/container_hash/hash.hpp>
#include <limits>
#include <unordered_map>

#include "core/errors.hpp"
#include "memory/banks.hpp"

namespace farsim {

namespace {

/// The mean time of a packet at a memory port. Few shapes of message and box occur, so each is worked out once.
class PacketTimes {
 public:
  PacketTimes(const MachineConfig& machine, int banks)
      : link_(machine.link), clock_(machine.clock_ghz), banks_(banks) {}

  Time of(const Int3& part, const Strides& strides, int bits) {
    const auto [entry, is_new] = known_.try_emplace({part[0], part[1], part[2], strides[1], strides[2], bits});
    if (!is_new) return entry->second;
    const WordPacking packing(link_, bits);
    const Cycles packets = std::max(1U, packing.packets_for(static_cast<std::uint32_t>(product(part))));
    const Cycles turns = message_turns(part, strides, static_cast<int>(packing.words_per_packet()), banks_);
    return entry->second = clock_.time_of(std::max(turns, packets)) / packets;
  }

  /// A record's words lie side by side, and a list keeps those of one packet apart in the banks.
  Time of_records(std::uint32_t records, int bits, int word_bits) const {
    const WordPacking packing(link_, bits);
    const auto in_packet = static_cast<int>(std::min(records, packing.words_per_packet()));
    return clock_.time_of(
        ceil_div(in_packet * ceil_div(bits, word_bits), banks_ * static_cast<int>(packing.packets_per_word())));
  }

 private:
  using Key = std::array<std::int64_t, 6>;

  const LinkConfig& link_;
  Clock clock_;
  int banks_;
  std::unordered_map<Key, Time, boost::hash<Key>> known_;
};

}  // namespace

void SendBufferPool::load(const Program& program, const MachineConfig& machine, int banks) {
  first_tags_.clear();
  std::size_t tags = 0;
  for (const NodeProgram& node : program.nodes) {
    first_tags_.push_back(static_cast<std::uint32_t>(tags));
    tags += node.messages.size();
  }
  if (tags > std::numeric_limits<std::uint32_t>::max())
    throw InfeasibleError("the program has more than 2^32 messages: use a smaller machine.torus");

  states_.clear();
  states_.reserve(tags);
  PacketTimes times(machine, banks);
  for (NodeId source = 0; source < std::ssize(program.nodes); ++source) {
    for (const Message& message : program.nodes[source].messages) {
      // The boxes along a ring hardly differ, so the next node's stands for all that a multicast reaches.
      const Route& route = message.route;
      const NodeId receiver =
          route.is_multicast() ? program.torus.neighbour(source, route.axis, route.up > 0 ? 1 : -1) : route.destination;
      const auto time_at = [&](NodeId node, BufferId buffer) {
        const Buffer& own = program.buffers[buffer];
        if (own.holds != Buffer::Holds::grid)
          return times.of_records(message.words(), own.bits, program.buffers.front().bits);
        return times.of(message.part.size, padded_strides(program.nodes[node].boxes[buffer].size, own.traversal),
                        own.bits);
      };
      states_.push_back({0, 0, time_at(source, message.from), time_at(receiver, message.to)});
    }
  }
}

void SendBufferPool::reset() {
  send_buffers_.clear();
  free_.clear();
}

std::uint32_t SendBufferPool::acquire() {
  if (free_.empty()) {
    send_buffers_.emplace_back();
    return static_cast<std::uint32_t>(send_buffers_.size() - 1);
  }
  const std::uint32_t send_buffer = free_.back();
  free_.pop_back();
  return send_buffer;
}

void SendBufferPool::throw_stray() {
  throw CheckError("a message passed its target of packets: one was doubled or misrouted");
}

}  // namespace farsim
