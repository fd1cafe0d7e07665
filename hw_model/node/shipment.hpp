#pragma once

#include <span>
#include <vector>

#include "program/packet_format.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// The messages under way that one task has sent from one buffer. All their packets, and all multicast copies, share
/// it.
struct Shipment {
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

/// Where the words of a message under way are.
struct Parcel {
  std::uint32_t shipment = 0;
  std::uint32_t start = 0;  ///< In its payload.
};

/// What is under way in a machine. Each message of the program has a tag of its own, which its packets carry. A
/// shipment is released once its last packet has arrived.
class ShipmentPool {
 public:
  void load(const Program& program);
  /// Forgets what a stopped run has left.
  void reset();

  std::uint32_t first_tag_of(NodeId node) const { return first_tags_[node]; }
  Parcel& parcel(std::uint32_t tag) { return parcels_[tag]; }

  std::uint32_t acquire();
  /// Payloads differ so much in size that a kept one would only grow to the largest.
  void release(std::uint32_t shipment) {
    shipments_[shipment].payload = WordArray();
    free_.push_back(shipment);
  }
  /// Valid until the next acquire().
  Shipment& operator[](std::uint32_t shipment) { return shipments_[shipment]; }
  /// Throws CheckError if that message is not under way, as after a fault in an RTL router.
  Shipment& holder_of(std::uint32_t tag) {
    if (tag >= parcels_.size() || parcels_[tag].shipment >= shipments_.size()) throw_stray();
    Shipment& shipment = shipments_[parcels_[tag].shipment];
    if (shipment.arrivals_left == 0 || tag - shipment.first_tag >= shipment.messages.size()) throw_stray();
    return shipment;
  }

 private:
  [[noreturn]] static void throw_stray();

  std::vector<std::uint32_t> first_tags_;  ///< By node.
  std::vector<Parcel> parcels_;            ///< By tag.
  std::vector<Shipment> shipments_;
  std::vector<std::uint32_t> free_;
};

}  // namespace farsim
