#pragma once

#include <algorithm>
#include <array>

#include "config/link_config.hpp"
#include "network/background.hpp"
#include "network/credits.hpp"
#include "network/network.hpp"
#include "network/packet.hpp"
#include "network/stepper.hpp"
#include "network/timed_queue.hpp"
#include "program/link_times.hpp"

namespace farsim {

/// One direction of a cable, with the input stage of the router at its far end.
///
/// - Timing: a packet holds the link for bytes / bandwidth; its head arrives one hop latency after it starts.
/// - Input stage: a tap takes the node's packets, and its copies of multicasts, as they come off the cable. What has
///   further to go enters the buffer of its virtual channel.
/// - Back-pressure: a packet starts only with a credit for a slot in that buffer. The credit comes back one hop latency
///   after the packet's tail has left the buffer, or has passed the tap on its last hop.
/// - Not modelled: bit errors and retransmission, and the bandwidth that credits take.
class alignas(64) Link {
 public:
  Link(const LinkId& id, NodeId receiver, const LinkConfig& config, bool crosses_dateline, Stepper& stepper,
       BlockPool& pool);

  void reset(Time start);
  void observe(LinkObserver* observer) { observer_ = observer; }

  const LinkId& id() const { return id_; }
  /// It closes its ring. Packets take virtual channel 1 from here on, until they leave the ring.
  bool crosses_dateline() const { return crosses_dateline_; }
  Time byte_time() const { return byte_time_; }
  /// Of each virtual channel.
  int slots() const { return slots_; }
  std::int64_t packets_sent() const { return packets_sent_; }
  std::int64_t bytes_sent() const { return bytes_sent_; }

  // The sender's end.

  /// When the last packet is gone.
  Time free_time() const { return free_time_; }
  /// The first moment from `time` on, itself no earlier than free_time(), that other traffic leaves free.
  Time first_gap(Time time) const { return background_.first_gap(time); }
  Credits& credits(std::size_t vc) { return credits_[vc]; }
  /// Starts a packet, with the path that is left after this hop, and what it has waited for credits in this router.
  /// Returns when its tail leaves.
  [[gnu::always_inline]] Time send(const Packet& packet, Path path, std::size_t vc, Time start, Time credit_wait = {}) {
    const Time end = start + packet.bytes * byte_time_;
    free_time_ = background_.catch_up(start, end);
    ++packets_sent_;
    bytes_sent_ += packet.bytes;
    if (observer_ != nullptr) [[unlikely]]
      observer_->link_busy(id_, start, end, packet.tag);

    const auto hops = static_cast<std::uint16_t>(packet.hops + 1);
    credit_wait += packet.credit_wait;
    stepper_.expect(receiver_, start + hop_time_);
    // Nothing can delay the tap, so its work is done here and now, and costs the far router no event.
    const bool ends_there = taps_ && path.has_arrived();
    if (ends_there || (taps_ && path.is_multicast()))
      tapped_.push({end + hop_time_, packet.tag, packet.index, hops, credit_wait});
    if (ends_there) {
      credits_[vc].send_back(Credits::kFromTap, end + 2 * hop_time_);
    } else {
      buffers_[vc].push({start + hop_time_, packet.tag, packet.index, path, packet.bytes, hops, credit_wait});
    }
    return end;
  }

  // The receiver's end.

  /// The packets in a buffer, and behind them those that are still on the cable.
  TimedQueue<Packet>& buffer(std::size_t vc) { return buffers_[vc]; }
  [[gnu::always_inline]] void return_credit(std::size_t vc, Credits::Source source, Time time) {
    if (credits_[vc].send_back(source, time + hop_time_)) stepper_.expect(id_.node, time + hop_time_);
  }
  /// What the tap has taken, with the times of the tails.
  TimedQueue<Arrival>& tapped() { return tapped_; }
  /// For a router with an input stage of its own: all packets go to buffer(), and the router fills tapped().
  void leave_tap_to_router() { taps_ = false; }

 private:
  // What the receiver looks at in every step comes first.
  std::array<TimedQueue<Packet>, kVirtualChannels> buffers_;
  TimedQueue<Arrival> tapped_;
  Time byte_time_;
  Time hop_time_;
  Time free_time_{};
  Stepper& stepper_;
  LinkObserver* observer_ = nullptr;
  std::int64_t packets_sent_ = 0;
  std::int64_t bytes_sent_ = 0;
  NodeId receiver_;
  bool taps_ = true;
  bool crosses_dateline_;
  Background background_;
  std::array<Credits, kVirtualChannels> credits_;
  int slots_;
  LinkId id_;
};

}  // namespace farsim
