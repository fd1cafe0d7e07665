#pragma once

#include "network/packet.hpp"

namespace farsim {

/// Other traffic on one link: regular bursts that go first, but do not cut into a packet.
///
/// Bursts and gaps are as long as the mean busy and idle periods of an M/D/1 queue of largest packets at this load. A
/// lone packet then waits on average what it would in that queue, and a stream gets `1 - load` of the bandwidth.
class Background {
 public:
  Background() = default;
  /// `phase`, in [0, 1), places the bursts, so that links do not pause together.
  Background(double load, Time largest_packet, double phase);

  bool is_idle() const { return period_ == Time{0}; }

  void reset(Time start) { next_burst_ = is_idle() ? kNever : start + first_burst_; }

  /// The first moment from `time` on that no burst holds. The link is free of packets from `time` on.
  Time first_gap(Time time) const {
    if (time < next_burst_) return time;
    const Time into_period = (time - next_burst_) % period_;
    return into_period < burst_ ? time - into_period + burst_ : time;
  }

  /// A packet holds the link from `start` to `end`. Returns when the bursts that it held up are over.
  Time catch_up(Time start, Time end) {
    if (end < next_burst_) return end;
    if (next_burst_ <= start) next_burst_ += ((start - next_burst_) / period_ + 1) * period_;
    for (; next_burst_ <= end; next_burst_ += period_) end += burst_;
    return end;
  }

 private:
  Time next_burst_ = kNever;
  Time burst_{};
  Time period_{};  ///< Zero without load.
  Time first_burst_{};
};

}  // namespace farsim
