#pragma once

#include "config/link_config.hpp"
#include "network/background.hpp"
#include "network/mailbox.hpp"
#include "network/network.hpp"
#include "network/stepper.hpp"
#include "program/link_times.hpp"

namespace farsim {

/// A router's end of a cable. Its own packets leave by it, and so do the credits for those that come the other way.
///
/// - Timing: a packet holds the link for bytes / bandwidth; its head arrives one hop latency after it starts. A credit
///   takes one hop latency too.
/// - Back-pressure: the router starts a packet only with a credit for a slot in the buffer at the far end.
/// - Not modelled: bit errors and retransmission, and the bandwidth that credits take.
class alignas(kCacheLine) Link {
 public:
  Link(const LinkId& id, Mailbox& far_end, const LinkConfig& config, bool crosses_dateline, Stepper& stepper);

  void reset(Time start);
  void observe(LinkObserver* observer) { observer_ = observer; }

  const LinkId& id() const { return id_; }
  const Mailbox& far_end() const { return far_end_; }

  /// It closes its ring. Packets take virtual channel 1 from here on, until they leave the ring.
  bool crosses_dateline() const { return crosses_dateline_; }

  /// Whether it has neither an observer nor other traffic.
  bool is_plain() const { return observer_ == nullptr && background_.is_idle(); }

  Time byte_time() const { return byte_time_; }
  std::int64_t packets_sent() const { return packets_sent_; }
  std::int64_t bytes_sent() const { return bytes_sent_; }

  /// When the last packet is gone.
  Time free_time() const { return free_time_; }

  /// The first moment from `time` on, itself no earlier than free_time(), that other traffic leaves free.
  Time first_gap(Time time) const { return background_.first_gap(time); }

  /// Starts a packet, with the path that is left after this hop, and what it has waited for credits in this router.
  /// Returns when its tail leaves.
  template <bool IsPlain = false>
  [[gnu::always_inline]] Time send(const Packet& packet, Path path, unsigned channel, Time start,
                                   Time credit_wait = {}) {
    const Time end = start + packet.bytes * byte_time_;
    const Time head = start + hop_time_;
    free_time_ = IsPlain ? end : background_.catch_up(start, end);
    ++packets_sent_;
    bytes_sent_ += packet.bytes;
    if (!IsPlain && observer_ != nullptr) observer_->link_busy(id_, start, end, packet.tag);

    Mailbox& far_end = far_end_;
    stepper_.expect(far_end.node, head);
    far_end.packets.push({head, packet.tag, packet.index, path, packet.bytes,
                          Leg(packet.leg.hops() + 1, channel, path.port()), packet.credit_wait + credit_wait});
    return end;
  }

  /// A slot is free at `time`, of a channel that comes from the far end.
  [[gnu::always_inline]] void return_credit(unsigned channel, Credit::Source source, Time time) {
    Mailbox& far_end = far_end_;
    time += hop_time_;
    far_end.credits.push({time, channel, source});
    if (far_end.awaits_credits) [[unlikely]]
      stepper_.expect(far_end.node, time);
  }

 private:
  // What a plain step needs fills the first cache line.
  Mailbox& far_end_;
  Stepper& stepper_;
  Time byte_time_;
  Time hop_time_;
  Time free_time_{};
  std::int64_t packets_sent_ = 0;
  std::int64_t bytes_sent_ = 0;
  bool crosses_dateline_;

  LinkObserver* observer_ = nullptr;
  Background background_;
  LinkId id_;
};

}  // namespace farsim
