#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

#include "config/machine_config.hpp"
#include "network/prefetch.hpp"
#include "program/packet_format.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// All that decides a message's timing at its two ends. Messages that differ only by a shift share one, so that it
/// stays in the cache.
struct alignas(kCacheLine) MessageShape {
  PacketFormat format;
  Time read_time{};  ///< The mean for one packet, at the sender's memory.
  Time write_time{};
  CounterId counter = 0;
  StageId stage = 0;
  bool counts_by_hops = false;
  bool takes_read_port = false;  ///< Of the receiver: a sum does, unless it is a grid's total.
  bool is_taken_by_all = true;   ///< Of the nodes on its way. If not, the sample says by which.
  bool is_round = false;         ///< Whether it adds to the depth of a chain.
  Message sample;

  CounterId counter_after(int hops) const { return counts_by_hops ? counter + hops : counter; }
};

/// What every packet of a message says, besides its own number.
struct MessageHeader {
  std::uint32_t shape = 0;
  ChainDepth depth;  ///< Of the task that sent it.
};

/// The words of the messages that one task has sent from one buffer, as they were in its memory. All their packets,
/// and all multicast copies, share it.
struct Payload {
  WordArray words;
  std::atomic<std::int64_t> arrivals_left = 0;

  /// The last one frees the words.
  void note_arrivals(std::int64_t count) {
    if ((arrivals_left -= count) == 0) words = {};
  }
};

/// Where the words of a message are, in a run with data.
struct alignas(kCacheLine) Cargo {
  Message message;
  Payload* payload = nullptr;
  std::uint32_t start = 0;  ///< In the payload.
  NodeId source = 0;
};

/// The messages of a whole machine. Each has a tag, which its packets carry. Only its sender writes its entries, and
/// before it sends.
class MessageTable {
 public:
  void load(const Program& program, const MachineConfig& machine, int banks);
  void begin_run(bool has_data) { cargo_.assign(has_data ? headers_.size() : 0, {}); }

  /// A node's messages have the tags from this one on.
  std::uint32_t first_tag_of(NodeId node) const { return first_tags_[node]; }
  NodeId source_of(std::uint32_t tag) const {
    return static_cast<NodeId>(std::ranges::upper_bound(first_tags_, tag) - first_tags_.begin()) - 1;
  }

  MessageHeader& header_of(std::uint32_t tag) { return headers_[tag]; }
  const MessageShape& shape_of(std::uint32_t tag) const { return shapes_[headers_[tag].shape]; }
  Cargo& cargo_of(std::uint32_t tag) { return cargo_[tag]; }

  /// How long it waited for the sender, behind other messages.
  Time& sender_wait_of(std::uint32_t tag) { return sender_waits_[tag]; }
  Time sender_wait_of(std::uint32_t tag) const { return sender_waits_[tag]; }

  /// Starts to load a packet's entries, if it has any.
  [[gnu::always_inline]] void prefetch(std::uint32_t tag) const {
    if (tag >= headers_.size()) return;
    farsim::prefetch(&headers_[tag]);
    farsim::prefetch(&headers_[tag].depth.hops);  // It may lie on two lines.
    if (!cargo_.empty()) farsim::prefetch(&cargo_[tag]);
  }

  /// Throws CheckError if the tag has no entries, as after a fault in an RTL router.
  void require_known(std::uint32_t tag) const {
    if (tag >= headers_.size()) throw_stray();
  }

  /// Throws CheckError unless the message is under way.
  const Cargo& cargo_under_way(std::uint32_t tag) const {
    const Cargo& cargo = cargo_[tag];
    if (cargo.payload == nullptr || cargo.payload->arrivals_left <= 0) throw_stray();
    return cargo;
  }

 private:
  [[noreturn]] static void throw_stray();

  std::vector<MessageShape> shapes_;
  std::vector<std::uint32_t> first_tags_;  ///< By node.

  // By tag. Each has a list of its own, since only the first is needed for every packet.
  std::vector<MessageHeader> headers_;
  std::vector<Time> sender_waits_;
  std::vector<Cargo> cargo_;
};

}  // namespace farsim
