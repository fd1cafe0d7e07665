#pragma once

#include <vector>

#include "program/packet_format.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// A message under way: the header and payload that all its packets, and all their multicast copies, share.
struct Shipment {
  Message message;
  PacketFormat format;
  ChainDepth depth;
  NodeId source = 0;
  std::int32_t task = 0;
  std::uint32_t message_index = 0;  ///< In the source's program.
  std::uint32_t arrivals_left = 0;
  WordArray payload;  ///< Copied from the sender's memory when it was sent.
};

/// Shipments by tag. A tag, with its payload's storage, is used again once its last packet has arrived.
class ShipmentPool {
 public:
  std::uint32_t acquire() {
    if (free_.empty()) {
      shipments_.emplace_back();
      return static_cast<std::uint32_t>(shipments_.size() - 1);
    }
    const std::uint32_t tag = free_.back();
    free_.pop_back();
    return tag;
  }
  void release(std::uint32_t tag) { free_.push_back(tag); }
  void prefetch(std::uint32_t tag) const {
    const Shipment& shipment = shipments_[tag];
    __builtin_prefetch(&shipment.message);
    __builtin_prefetch(&shipment.depth);
    __builtin_prefetch(&shipment.payload);
  }
  /// Valid until the next acquire().
  Shipment& operator[](std::uint32_t tag) { return shipments_[tag]; }

 private:
  std::vector<Shipment> shipments_;
  std::vector<std::uint32_t> free_;
};

}  // namespace farsim
