#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "config/machine_config.hpp"
#include "program/packet_format.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// The messages under way that one task has sent from one buffer. All their packets, and all multicast copies, share
/// it.
struct SendBuffer {
  std::span<const Message> messages;  ///< In the source's program: the packets' headers.
  std::uint32_t first_tag = 0;
  std::uint32_t first_message = 0;  ///< Its index in that program.
  NodeId source = 0;
  std::int32_t task = 0;
  ChainDepth depth;
  WordPacking packing;
  std::int64_t arrivals_left = 0;
  WordArray payload;  ///< The messages' words one after another, as they were in the sender's memory.

  const Message& message_of(std::uint32_t tag) const { return messages[tag - first_tag]; }
};

/// Where a message's words are while it is under way, and what its packets take at the memory ports.
struct MessageState {
  std::uint32_t send_buffer = 0;
  std::uint32_t start = 0;  ///< In its payload.
  Time read_time{};         ///< The mean for one packet.
  Time write_time{};
  Time sender_wait{};  ///< Behind other messages.
};

/// Calls `visit` with each run of neighbours that are from one buffer, and so can share a send buffer.
template <class Visit>
void for_each_run_from_one_buffer(std::span<const Message> rest, Visit visit) {
  while (!rest.empty()) {
    const auto other = std::ranges::find_if(rest, [&](const Message& message) { return message.from != rest[0].from; });
    visit(std::span(rest.begin(), other));
    rest = {other, rest.end()};
  }
}

/// What is under way in a machine. Each message of the program has a tag of its own, which its packets carry. A
/// buffer is released once its last packet has arrived.
class SendBufferPool {
 public:
  void load(const Program& program, const MachineConfig& machine, int banks);
  /// Forgets what a stopped run has left.
  void reset();

  std::uint32_t first_tag_of(NodeId node) const { return first_tags_[node]; }
  MessageState& state_of(std::uint32_t tag) { return states_[tag]; }
  const MessageState& state_of(std::uint32_t tag) const { return states_[tag]; }

  std::uint32_t acquire();
  /// Payloads differ so much in size that a kept one would only grow to the largest.
  void release(std::uint32_t send_buffer) {
    send_buffers_[send_buffer].payload = WordArray();
    free_.push_back(send_buffer);
  }
  /// Valid until the next acquire().
  SendBuffer& operator[](std::uint32_t send_buffer) { return send_buffers_[send_buffer]; }
  /// Throws CheckError if that message is not under way, as after a fault in an RTL router.
  SendBuffer& holder_of(std::uint32_t tag) {
    if (tag >= states_.size() || states_[tag].send_buffer >= send_buffers_.size()) throw_stray();
    SendBuffer& send_buffer = send_buffers_[states_[tag].send_buffer];
    if (send_buffer.arrivals_left == 0 || tag - send_buffer.first_tag >= send_buffer.messages.size()) throw_stray();
    return send_buffer;
  }
  /// Starts to load what a receiver will need. GCC drops a call of a function that only prefetches, unless it is
  /// inlined first.
  [[gnu::always_inline]] void prefetch(std::uint32_t tag, bool with_data) {
    const SendBuffer& send_buffer = holder_of(tag);
    const Message& message = send_buffer.message_of(tag);
    __builtin_prefetch(&message.part);
    __builtin_prefetch(&message.stage);
    if (with_data) __builtin_prefetch(send_buffer.payload.address_of(states_[tag].start));
  }

 private:
  [[noreturn]] static void throw_stray();

  std::vector<std::uint32_t> first_tags_;  ///< By node.
  std::vector<MessageState> states_;       ///< By tag.
  std::vector<SendBuffer> send_buffers_;
  std::vector<std::uint32_t> free_;
};

}  // namespace farsim
